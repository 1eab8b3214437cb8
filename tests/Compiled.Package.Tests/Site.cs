using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Logging;
using PuppeteerSharp;

namespace Compiled.Package.Tests;

/// <summary>A folder of static files on the loopback address, and a headless browser to visit it.</summary>
internal sealed class Site(WebApplication server, IBrowser browser) : IAsyncDisposable
{
    private const int Patience = 120_000;

    public static string? Chromium { get; } = Shell.Find("chromium", "chromium-browser", "google-chrome");

    public string Address => server.Urls.Single();

    /// <summary>What the pages have thrown or logged as an error.</summary>
    public ConcurrentQueue<string> Errors { get; } = [];

    public static async Task<Site> ServeAsync(string folder)
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(
            new WebApplicationOptions { WebRootPath = folder }
        );
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        WebApplication server = builder.Build();
        server.UseDefaultFiles().UseStaticFiles(new StaticFileOptions { ServeUnknownFileTypes = true });
        await server.StartAsync();
        IBrowser browser = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Chromium,
                Headless = true,
                DefaultViewport = new() { Width = 1280, Height = 800 },

                // Chromium's sandbox does not start as root.
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    .. Environment.IsPrivilegedProcess ? (string[])["--no-sandbox"] : [],
                ],
            }
        );
        return new Site(server, browser);
    }

    /// <summary>Opens a new tab, and waits until it has an element.</summary>
    public async Task<IPage> OpenAsync(string address, string selector)
    {
        IPage page = await browser.NewPageAsync();
        page.DefaultTimeout = Patience;
        page.PageError += (_, error) => Errors.Enqueue(error.Message);
        page.Console += (_, entry) =>
        {
            if (entry.Message.Type == ConsoleType.Error)
            {
                Errors.Enqueue(entry.Message.Text);
            }
        };
        await page.GoToAsync(address);
        await page.WaitForSelectorAsync(selector);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        await server.DisposeAsync();
    }
}
