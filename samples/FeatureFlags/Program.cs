using FeatureFlags;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

// The flags come from appsettings.json. Pass --Flags:LegacyCart=true to see what an operator would after a mistake.
HostApplicationBuilder builder = Host.CreateApplicationBuilder(
    new HostApplicationBuilderSettings { Args = args, ContentRootPath = AppContext.BaseDirectory }
);
builder
    .Services.AddOptions<Flags>()
    .BindConfiguration("Flags", binder => binder.ErrorOnUnknownConfiguration = true)
    .ValidateDataAnnotations()
    .ValidateOnStart();

using IHost host = builder.Build();
try
{
    await host.StartAsync();
    Console.WriteLine($"Started with {host.Services.GetRequiredService<IOptions<Flags>>().Value}");
    await host.StopAsync();
    return 0;
}
catch (OptionsValidationException invalid)
{
    Console.Error.WriteLine(string.Join(Environment.NewLine, invalid.Failures));
    Flags nearest = Flags.All.Nearest(builder.Configuration.GetSection("Flags").Get<Flags>() ?? new());
    Console.Error.WriteLine($"The nearest that are valid: {nearest}");
    return 1;
}
catch (InvalidOperationException unreadable)
{
    Console.Error.WriteLine(unreadable.GetBaseException().Message);
    return 1;
}
