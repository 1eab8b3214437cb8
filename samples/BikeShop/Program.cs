using BikeShop;

WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
builder.WebHost.UseUrls(builder.Configuration["urls"] ?? "http://127.0.0.1:5080");
builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);

WebApplication app = builder.Build();
app.UseDefaultFiles();
app.UseStaticFiles();
app.MapPost("/page", (Pick[] picks) => Answer(() => Shop.Describe(picks)));
app.MapPost("/surprise", (Pick[] picks) => Answer(() => Shop.Surprise(picks)));
app.Run();

static IResult Answer(Func<Page> describe)
{
    try
    {
        return Results.Ok(describe());
    }
    catch (Exception unknown) when (unknown is KeyNotFoundException or ArgumentOutOfRangeException)
    {
        return Results.BadRequest(unknown.Message);
    }
}
