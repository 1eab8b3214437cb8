using PuppeteerSharp;

namespace Compiled.Package.Tests;

/// <summary>The packed product as WebAssembly in a real browser, which has no threads.</summary>
[Collection(nameof(Feed))]
public class BrowserTests(Feed feed)
{
    private const string Blazor = "Microsoft.NET.Sdk.BlazorWebAssembly";

    private const string Queries = """"
        using System.Text;
        using Compiled;
        using Compiled.Compiler;
        using Microsoft.AspNetCore.Components.WebAssembly.Hosting;
        using Microsoft.JSInterop;

        Func<object>[] questions =
        [
            () => CompiledModel.Parse("features\n\tCar\n\t\toptional\n\t\t\tA\n\t\t\tB\nconstraints\n\tA => B", "a.uvl").All.Count(),
            () => CompiledModel.Parse("A: 1, 2\nB: x, y\nIF [A] = 1 THEN [B] = \"x\";", "a.pict").All.Cover(2).Count,
            () => CompiledModel.Parse(Queens(6), "a.cnf").All.Count(),
            () => CompiledModel.Parse(Nested(20), "a.xml").All.Count(),
            () => CompiledModel.Parse(Nested(9000), "a.xml").All.Count(),
            () => Cars.Car.All.Where(car => car.Price <= 21_250).Count(),
            Shop.Run,
        ];
        string answers = string.Join("|", questions.Select(question =>
        {
            try { return $"{question()}"; }
            catch (Exception refusal) { return refusal.GetType().Name; }
        }));
        var browser = (IJSInProcessRuntime)WebAssemblyHostBuilder.CreateDefault().Build().Services.GetRequiredService<IJSRuntime>();
        browser.InvokeVoid("show", answers);

        static string Nested(int depth) =>
            "<featureModel><struct>" + string.Concat(Enumerable.Range(0, depth).Select(at => $"<and name='F{at}'>"))
            + "<feature name='Last'/>" + string.Concat(Enumerable.Repeat("</and>", depth)) + "</struct></featureModel>";

        static string Queens(int n)
        {
            string[] clauses =
            [
                .. Enumerable.Range(0, n).Select(row => string.Join(' ', Enumerable.Range(row * n + 1, n))),
                .. from a in Enumerable.Range(0, n * n) from b in Enumerable.Range(0, a)
                   where a / n == b / n || a % n == b % n || Math.Abs(a / n - b / n) == Math.Abs(a % n - b % n)
                   select $"-{a + 1} -{b + 1}",
            ];
            return $"p cnf {n * n} {clauses.Length}\n" + string.Concat(clauses.Select(clause => clause + " 0\n"));
        }
        """";

    private const string Page = """
        <!doctype html><base href="./"><link rel="icon" href="data:,"><body>
        <script>function show(text) { document.body.append(Object.assign(document.createElement("output"), { textContent: text })); }</script>
        <script src="_framework/blazor.webassembly.js"></script>
        """;

    [SlowFact(Needs.Browser)]
    public async Task Models_are_read_and_built_and_a_file_too_deep_is_refused()
    {
        feed.Write("Parser", "Program.cs", Queries);
        feed.Write("Parser", "Shop.cs", BuiltShop.Source);
        feed.Write("Parser", "wwwroot/index.html", Page);
        feed.Write("Parser", "Car.cs", File.ReadAllBytes(Repository.PathOf("samples/Cars/Car.cs")));
        await using Site site = await PublishAsync(
            "Parser",
            "Compiled.Compiler",
            "<PublishTrimmed>false</PublishTrimmed>"
        );
        IPage page = await site.OpenAsync(site.Address, "output");
        Assert.Matches(
            @"^3\|3\|4\|21\|(9001|ModelFileException)\|2\|" + BuiltShop.Answers + "$",
            await TextAsync(page, "output")
        );
        Assert.Empty(site.Errors);
    }

    [SlowFact(Needs.Browser)]
    public async Task The_bike_shop_is_a_static_site_that_works_by_mouse_by_link_and_by_keyboard()
    {
        foreach (string path in Feed.SourcesIn("samples/BikeShop").Where(path => Path.GetExtension(path) != ".csproj"))
        {
            feed.Write(
                "BikeShop",
                Path.GetRelativePath(Repository.PathOf("samples/BikeShop"), path),
                File.ReadAllBytes(path)
            );
        }

        await using Site site = await PublishAsync("BikeShop", "Compiled", "");
        IPage page = await site.OpenAsync(site.Address, "#count");
        string all = await TextAsync(page, "#count");

        await page.ClickAsync("#Frame-Carbon");
        await page.WaitForSelectorAsync("#Panniers-True.excluded");
        await page.HoverAsync("#Panniers-True");
        await WaitForTextAsync(page, "#reason", "Nothing heavy may be clamped to a carbon frame.");

        // From the slider's least, 22 steps of 50 make 1,600.
        await page.FocusAsync("#budget");
        await page.Keyboard.PressAsync("Home");
        await WaitForTextAsync(page, "#reason", "Given up: Frame is Carbon");
        for (int budget = 550; budget <= 1600; budget += 50)
        {
            await page.Keyboard.PressAsync("ArrowRight");
            await WaitForTextAsync(page, "output", FormattableString.Invariant($"€{budget:N0}"));
        }

        await page.FocusAsync("#Frame-Aluminium");
        await page.Keyboard.PressAsync("Tab");
        await page.Keyboard.PressAsync("Enter");
        await page.WaitForSelectorAsync("#Frame-Carbon.chosen:focus");
        await WaitForTextAsync(page, "#cheapest", "€1,500");
        await page.Keyboard.PressAsync("Tab");
        await page.Keyboard.PressAsync("Space");
        await WaitForTextAsync(page, "#reason", "Given up: Price is at most 1600");
        await page.ClickAsync("#undo");
        await page.WaitForSelectorAsync("#Frame-Carbon.chosen");
        string narrowed = await TextAsync(page, "#count");
        Assert.NotEqual(all, narrowed);

        IPage linked = await site.OpenAsync(
            await page.EvaluateExpressionAsync<string>("location.href"),
            "#Frame-Carbon.chosen"
        );
        Assert.Equal((narrowed, "€1,600"), (await TextAsync(linked, "#count"), await TextAsync(linked, "output")));
        IPage broken = await site.OpenAsync(site.Address + "/?choices=%7B", "#count");
        Assert.Equal(all, await TextAsync(broken, "#count"));
        Assert.StartsWith("That did not work.", await TextAsync(broken, "#reason"));
        Assert.Empty(site.Errors);
    }

    private static Task<string> TextAsync(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    private static Task<IJSHandle> WaitForTextAsync(IPage page, string selector, string text) =>
        page.WaitForFunctionAsync(
            "(selector, text) => document.querySelector(selector).textContent.includes(text)",
            selector,
            text
        );

    private Task<Site> PublishAsync(string name, string package, string properties)
    {
        string folder = feed.NewProject(
            name,
            package,
            "<TargetFramework>net10.0</TargetFramework><Nullable>enable</Nullable><ImplicitUsings>enable</ImplicitUsings>"
                + "<InvariantGlobalization>true</InvariantGlobalization><CompressionEnabled>false</CompressionEnabled>"
                + properties,
            $"<PackageReference Include=\"Microsoft.AspNetCore.Components.WebAssembly\" "
                + $"Version=\"{Feed.VersionOf("Microsoft.AspNetCore.Components.WebAssembly")}\" />",
            Blazor
        );
        Shell.Run(folder, "dotnet", "publish", "--output", "out");
        return Site.ServeAsync(Path.Combine(folder, "out", "wwwroot"));
    }
}
