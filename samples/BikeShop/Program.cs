using BikeShop;
using Compiled;

WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
builder.WebHost.UseUrls(builder.Configuration["urls"] ?? "http://127.0.0.1:5080");
builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);

WebApplication app = builder.Build();
app.UseDefaultFiles();
app.UseStaticFiles();
app.MapPost("/page", Answer);
app.Run();

static IResult Answer(Move move)
{
    try
    {
        return Results.Ok(Shop.Answer(move));
    }
    catch (Exception bad)
        when (bad is KeyNotFoundException or ArgumentException or FormatException or NoSolutionException)
    {
        return Results.BadRequest(bad.Message);
    }
}
