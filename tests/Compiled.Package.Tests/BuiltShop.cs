namespace Compiled.Package.Tests;

/// <summary>A program's use of the builder, for the places where there is no compiler at run time.</summary>
internal static class BuiltShop
{
    public const string Answers = "17 808.90 Cooling 13 17 Friday 2027 320 DeadValue 1.5 True";

    public const string Source = """
        using Compiled;
        using Compiled.Compiler;

        public record Card(string Sku, decimal Price, int Watts);

        public static class Shop
        {
            public static string Run()
            {
                Card[] cards = [new("none", 0, 0), new("rx-60", 289.90m, 160), new("rx-90", 749m, 320)];
                Dictionary<string, (int Bays, decimal Rate)> bodies = new() { ["tower"] = (4, 2m), ["mini"] = (3, 1.5m) };
                List<int> watts = [0, 15, 30, 45, 60];
                int[] counts = [1, 2, 3, 4];
                var shop = new CompiledModelBuilder();
                var card = shop.OneOf("Card", cards, each => each.Sku);
                var disks = shop.Range("Disks", 1, 4);
                var body = shop.OneOf("Body", bodies.Keys);
                var day = shop.OneOf("Day", [DayOfWeek.Monday, DayOfWeek.Friday]);
                var date = shop.OneOf("Date", [new DateOnly(2027, 1, 4)]);
                shop.Rule("Cooling", pc => pc.Get(body) != "mini" || pc.Get(card).Watts + watts[pc.Get(disks)] <= 200);
                shop.Rule("Bays", pc => bodies.All(each => each.Key != pc.Get(body) || pc.Get(disks) <= each.Value.Bays));
                shop.Table("Days", new StringReader("Day\nFriday\n"));
                shop.Weight(disks, count => count);
                var price = shop.Objective("Price", pc => Math.Round(400 + pc.Get(card).Price + 59.50m * pc.Get(disks), 2));
                CompiledModel model = shop.Build();

                var file = new MemoryStream();
                model.Write(file);
                CompiledModel read = CompiledModel.Read(new MemoryStream(file.ToArray()));
                Space<Solution> odd = model.All.Where(pc => pc.Get(card).Watts * pc.Get(disks) % 960 != 320 && counts.Contains(pc.Get(disks)) && Logic.AllDifferent(counts.Select(count => count * pc.Get(disks))));
                return FormattableString.Invariant(
                    $"{model.All.Count()} {model.All.With(body.Is("mini")).Maximize(price).Get(price):0.00} {model.All.With([card.Is(cards[2]), body.Is("mini")]).Explain().Rules[0].Name} {read.All.Restore(odd.Save()).Count()} {read.All.Count()} {read.All.Solve()["Day"]} {read.All.Solve().Get(read.Variable<DateOnly>("Date")).Year} {read.All.Possible(read.Variable("Card", cards, each => each.Sku))[2].Watts} {model.ListFindings()[0].Kind} {model.All.Bounds(model.All.Objective("Rate", pc => bodies[pc.Get(body)].Rate * pc.Get(disks))).Min:0.0} {Refuses()}"
                );

                bool Refuses()
                {
                    try { model.All.Where(pc => cards[pc.Get(disks)].Price > 0); return false; }
                    catch (NotSupportedException refusal) { return refusal.Message.Contains("Disks is"); }
                }
            }
        }
        """;
}
