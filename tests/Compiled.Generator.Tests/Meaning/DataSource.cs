namespace Compiled.Generator.Tests;

/// <summary>
/// A random model as a shop would write it: strings, lists, optional models, a catalogue, scratch collections and the
/// framework's methods.
/// </summary>
internal sealed class DataSource(Random random, string name)
{
    public const string Shared = """
        using System.Collections.Frozen; using System.Collections.Immutable; using System.Collections.ObjectModel;
        public enum Kind { Small, Mid, Big }
        public abstract record Part(string Code, int Watts)
        {
            public decimal Price { get; init; } = 1.5m;
            public Uri? Link { get; init; }
            public HashSet<string> Regions { get; init; } = ["eu"];
            public virtual int Slots => 1;
        }
        public record Card(string Code, int Watts, int Width) : Part(Code, Watts) { public override int Slots => Width; }
        public record Chip(string Code, int Watts) : Part(Code, Watts);
        public readonly record struct Box(int Low, int High);
        public class Shelf(int depth)
        {
            private readonly int _twice = 2 * depth;
            public Shelf(int depth, int load) : this(depth + 1) => Load = load;
            public int Load { get; private set; } = 1;
            public List<int> Hooks { get; } = [0];
            public int Room(int used) => _twice + depth - used;
            public void Deconstruct(out int load, out bool isDeep) => (load, isDeep) = (Load, depth > 1);
        }
        [ConstraintModel]
        public partial record Fan
        {
            [Range(1, 2)] public int Size { get; set; }
            public bool IsQuiet { get; set; }
            public int Noise => IsQuiet ? 1 : 1 + Size;
            [Rule] bool QuietIsLarge => !IsQuiet || Size == 2;
        }
        public static class Data
        {
            public static readonly Dictionary<Kind, Part> Parts = new()
            {
                [Kind.Small] = new Chip("s-1", 1) { Link = new Uri("about:blank") },
                [Kind.Mid] = new Card("m-22", 2, 2) { Price = 2.45m, Regions = ["eu", "US-east"] },
                [Kind.Big] = new Card("B-3", 4, 3) { Price = 4m, Regions = { "" } },
            };
            public static IReadOnlyList<Part> List { get; } = [.. Parts.Values, new Chip("s-1", 1) with { Watts = 3 }];
            public static readonly FrozenDictionary<string, Part> ByCode = Parts.Values.ToFrozenDictionary(part => part.Code, StringComparer.OrdinalIgnoreCase);
            public static readonly ImmutableDictionary<(Kind, int), Box> Boxes = new Dictionary<(Kind, int), Box> { { (Kind.Small, 0), new(0, 1) }, { (Kind.Big, 2), new(1, 3) } }.ToImmutableDictionary();
            public static readonly ReadOnlyDictionary<string, int> Rates = new(new Dictionary<string, int> { ["eu"] = 1, ["US-east"] = 2, [""] = 0 });
            public static readonly ImmutableArray<int> Steps = [2, 0, 1];
            public static readonly FrozenSet<int> Odd = new[] { 1, 3 }.ToFrozenSet();
            public static Shelf[] Shelves => [new(1), new(1, 3) { Hooks = { 2, 1 } }, new(3)];
            public static readonly List<int> Squares = MakeSquares();
            static List<int> MakeSquares() { List<int> all = []; for (int i = 0; i < 3; i++) all.Add(i * i); return all; }
            public static int Gcd(int a, int b) => b == 0 ? a : Gcd(b, a % b);
            public static int Fib(int n) => n < 2 ? n : Fib(n - 1) + Fib(n - 2);
            public static int Total(ReadOnlySpan<int> all) => all.IsEmpty ? 0 : all[0] + Total(all[1..]);
            public static bool TryHalf(int n, out int half) { half = n / 2; if (n % 2 != 0) return false; return true; }
            public static void Bump(int[] counts, int at) { if (at < 0) return; counts[at % counts.Length] += at; }
        }
        """;

    private readonly bool _hasFans = random.OneIn(3);
    private int _names;

    public string Text =>
        $$"""
            #pragma warning disable CS8602, CS8604, CS8620, CS8621, CS8629, CS0219, CS8794, CS8520
            using System.Collections.Immutable; using static Data;
            [ConstraintModel]
            public partial class {{name}}
            {
                public Kind Kind { get; set; }
                [InModel, AllowedValues("eu", "US-east", "")] public string Region { get; set; } = "";
                [InModel, Length({{random.Next(2)}}, {{(_hasFans ? 2 : 3)}}), Range(0, 2)] public {{random.Pick(
                "List<int>",
                "int[]",
                "IReadOnlyList<int>"
            )}} Items { get; set; } = [];
                {{(
                _hasFans
                    ? "[InModel, Length(0, 2)] public List<Fan> Fans { get; set; } = []; Fan? Fan => Fans.LastOrDefault();"
                    : "public Fan? Fan { get; set; }"
            )}}
                int Rank => (int)Kind;

                [Rule] bool First => {{Test(3)}} {{random.Pick("||", "||", "==", "!=")}} {{Test(2)}};
                [Objective] public int Cost => {{Number(3)}};
                {{Scratch()}}
            }
            """;

    private string Scratch() =>
        $$"""
            [Rule]
            bool Scratch()
            {
                {{random.Pick(
                "int[] counts = new int[3];",
                "int[] counts = [Rank, 0, 1];",
                "var counts = Steps.ToArray();"
            )}}
                int[] alias = {{Test(0)}} ? counts : new int[3];
                var (list, seen, tally) = (new List<int> { 1 }, new HashSet<int>(), new Dictionary<int, int>());
                int? first = null;
                int turns = 0;
                foreach (int x in {{random.Pick(
                "Items",
                "Items.Append(Rank)",
                "Items.Where(y => y != Rank)",
                "Items.Reverse<int>()"
            )}})
                {
                    {{string.Join(" ", random.Some(1, 4, Statement))}}
                }

                {{random.Pick(
                "",
                "",
                "Array.Sort(counts);",
                "list.Reverse();",
                "list.AddRange(alias);",
                "Array.Fill(alias, Rank);",
                "list.Sort();"
            )}}
                return {{random.Pick(
                "counts[Rank]",
                "counts.Max()",
                "alias[^1] + counts[0]",
                "list[^1] + list.Count",
                "list.Sum()",
                "seen.Count",
                "tally.GetValueOrDefault(Rank)",
                "tally.Count(pair => pair.Value > 1)",
                "(first ?? 1) + turns"
            )}} {{Order()}} {{random.Next(1, 3)}} || {{Test(1)}};
            }
            """;

    private string Statement() =>
        random.Pick(
            "counts[x]++;",
            "alias[x] += Rank;",
            "counts[2 - x] = counts[x] + 1;",
            "(counts[x], counts[0]) = (counts[0], counts[x]);",
            "Bump(alias, x - 1);",
            "if (!seen.Add(x)) return Kind != Kind.Mid;",
            "if (x == Rank) continue;",
            "if (counts[x]-- > 1) break;",
            "if (x > 0) list.Add(x);",
            "if (list.Count > 1) list.Remove(x);",
            "list[0] += x;",
            "seen.Remove(x - 1);",
            "tally[x] = tally.GetValueOrDefault(x) + 1;",
            "if (!tally.TryAdd(x, 1)) tally[x]++;",
            "first ??= x;",
            "if (x > 0 && turns++ > 0) seen.Add(turns);",
            "if (Fan is not null && tally.TryGetValue(x, out turns)) list.Add(turns);"
        );

    private string Order() => random.Pick("<", "<=", ">", ">=", "==", "!=");

    private string Pick(params Func<string>[] forms) => random.Pick(forms)();

    private string Lambda(Func<string, string> body)
    {
        string parameter = "p" + _names++;
        return $"{parameter} => {body(parameter)}";
    }

    private string Filter() => Lambda(x => $"{x} {Order()} {random.Pick("1", "Rank")}");

    private string Key() => Lambda(x => random.Pick($"{x} % 2", $"-{x}", $"Math.Abs({x} - Rank)"));

    private string Part() =>
        random.Pick(
            "Parts[Kind]",
            "Data.List[Rank + 1]",
            "ByCode[Parts[Kind].Code.ToUpperInvariant()]",
            "Data.List.First(part => part.Watts > Rank)",
            "Data.List.OrderBy(part => Math.Abs(part.Watts - Items.Count())).ThenByDescending(part => part.Code, "
                + "StringComparer.Ordinal).First()",
            "(Fan is null ? Data.List[0] : Parts[Kind] with { Watts = Fan.Size })",
            "Data.List.MinBy(part => Math.Abs(part.Slots - Rank))"
        );

    private string Sequence(int depth) =>
        depth <= 0
            ? random.Pick(
                "Items",
                "Items",
                "Items",
                "Steps",
                "Squares",
                "Shelves[Rank].Hooks",
                "new[] { Rank, 1 }",
                "Enumerable.Range(1, Rank)",
                "Region.Select(letter => letter % 3)"
            )
            : Pick(
                () =>
                    $"{Sequence(depth - 1)}.{random.Pick("Distinct()", "Reverse<int>()", "Order()", "OrderDescending()", "ToList()", "ToImmutableArray()", "ToHashSet()")}",
                () => $"{Sequence(depth - 1)}.{random.Pick("Where", "TakeWhile", "SkipWhile")}({Filter()})",
                () =>
                    $"{Sequence(depth - 1)}.{random.Pick("Select", "OrderBy", "DistinctBy", "OrderByDescending")}({Key()})",
                () =>
                    $"{Sequence(depth - 1)}.{random.Pick("Skip", "Take", "SkipLast", "TakeLast", "Append", "Prepend")}({random.Pick("1", "Rank", "Rank - 1")})",
                () => $"{Sequence(depth - 1)}.{random.Pick("Concat", "Except", "Union", "Intersect")}({Sequence(0)})",
                () =>
                    $"{Sequence(depth - 1)}.Zip({Sequence(depth - 1)}, (a{++_names}, b{_names}) => a{_names} "
                    + $"- b{_names})",
                () => $"{Sequence(depth - 1)}.Select((a{++_names}, b{_names}) => a{_names} * b{_names})",
                () =>
                    $"{Sequence(depth - 1)}.GroupBy({Key()}).Select({Lambda(group => random.Pick($"{group}.Count()", $"{group}.Key + {group}.Last()", $"{group}.Sum()"))})",
                () =>
                    $"{Sequence(depth - 1)}.Append(1).Append(0).ToArray()[{random.Pick("1..", "..^1", "^2..", "(Rank / 2)..^1")}]",
                () =>
                    $"(from a{++_names} in Items let b{_names} = a{_names} + Rank from c{_names} "
                    + $"in Steps.Take(2) where b{_names} != c{_names} orderby c{_names}, b{_names} "
                    + $"descending select b{_names} - c{_names})",
                () =>
                    $"(from a{++_names} in Items join b{_names} in Data.List on a{_names} "
                    + $"equals b{_names}.Slots group b{_names}.Watts by a{_names} into c{_names} "
                    + $"select c{_names}.Max())"
            );

    private string Number(int depth) =>
        depth <= 0
            ? random.Pick(
                "Rank",
                "1",
                "Items.Count()",
                "Region.Length",
                "(Fan?.Noise ?? 0)",
                "Rates[Region]",
                "Parts[Kind].Slots"
            )
            : Pick(
                () => $"({Number(depth - 1)} {random.Pick("+", "-")} {Number(depth - 1)})",
                () => $"({Test(depth - 1)} ? {Number(depth - 1)} : {Number(0)})",
                () =>
                    $"{Sequence(depth - 1)}.{random.Pick("Count()", "Sum()", "FirstOrDefault()", "LastOrDefault(5)", "ElementAtOrDefault(Rank)", "Append(1).Max()", "Prepend(2).Last()", "ToList().IndexOf(Rank)", "Aggregate(0, (sum, next) => 2 * sum + next)")}",
                () =>
                    $"{Sequence(depth - 1)}.{random.Pick("Count", "FirstOrDefault", "LastOrDefault", "ToList().FindIndex")}({Filter()})",
                () =>
                    $"{Sequence(0)}.{random.Pick("First()", "Single()", "ElementAt(Rank)", "Min()", "SingleOrDefault()")}",
                () => $"{Part()}.{random.Pick("Watts", "Slots", "Code.Length", "Regions.Count", "Code.IndexOf('-')")}",
                () => $"(int)Math.{random.Pick("Round", "Floor", "Ceiling")}({Part()}.Price * {Number(0)})",
                () =>
                    $"(int)Math.{random.Pick($"Pow({Number(0)}, 2)", $"Round({Number(0)} / 2.0, MidpointRounding.AwayFromZero)", $"Clamp({Number(depth - 1)}, 1, 2)")}",
                () =>
                    random.Pick(
                        $"Gcd(Rank + 2, {Number(0)})",
                        $"Fib({Number(0)})",
                        "Total(Items.ToArray())",
                        $"Shelves[Rank].Room({Number(0)})"
                    ),
                () =>
                    $"(Boxes.TryGetValue((Kind, {Number(0)}), out var a{++_names}) ? a{_names}.High : "
                    + $"a{_names}.Low - 1)",
                () =>
                    $"({Part()} switch {{ Card(_, > 2, var a{++_names}) => a{_names}, Chip {{ Code: \"s-1\" }} "
                    + $"b{_names} => b{_names}.Watts, _ => 0 }})",
                () =>
                    _hasFans
                        ? $"Fans.{random.Pick("Sum(fan => fan.Noise)", "Distinct().Count()", "Count", "IndexOf(new Fan { Size = 2 })")}"
                        : "(Fan is { Size: 2 } ? 2 : 0)"
            );

    private string Test(int depth) =>
        depth <= 0
            ? random.Pick(
                "Fan == null",
                "Fan?.IsQuiet == true",
                "Region == \"eu\"",
                "Kind.Equals(Kind.Big)",
                "Items.Any()",
                "Odd.Contains(Rank)"
            )
            : Pick(
                () => $"({Number(depth - 1)} {Order()} {Number(depth - 1)})",
                () => $"({Number(depth)} {Order()} {random.Next(4)})",
                () => $"({Test(depth - 1)} {random.Pick("&&", "||", "^")} {Test(depth - 1)})",
                () =>
                    $"{Sequence(depth - 1)}.{random.Pick($"All({Filter()})", "Contains(Rank)", $"SequenceEqual({Sequence(0)})", "Any(Odd.Contains)", "All(new HashSet<int>().Add)")}",
                () =>
                    $"({Sequence(depth - 1)}.ToArray() is "
                    + $"{random.Pick("[]", "[_, 1, ..]", "[.., > 0]", "[< 2, .., 1 or 2]", "[_, .. [1, _]]", "[_, .. { Length: < 2 }]")})",
                () =>
                    $"({Part()} {random.Pick("is Card", "is Card { Width: 3 } or Chip", "is { Regions.Count: > 1 }", "is (_, 1 or 2)")})",
                () =>
                    $"{Part()}.Regions.{random.Pick("Contains(Region)", "Overlaps([Region, \"x\"])", "IsSubsetOf([Region])")}",
                () =>
                    random.Pick(
                        "(Fan == new Fan { Size = 1 })",
                        "Equals(Fan, new Fan { Size = 2, IsQuiet = true })",
                        "(new Box(Rank, 1) == new Box(0, Items.Count()))",
                        "(Parts[Kind] == Data.List[1])"
                    ),
                () =>
                    random.Pick(
                        "Region.StartsWith(\"us\", StringComparison.OrdinalIgnoreCase)",
                        "Region.Contains('u')",
                        "string.IsNullOrEmpty(Region)",
                        "$\"{Kind}-{Rank}\".EndsWith(\"d-1\", StringComparison.Ordinal)",
                        "((Region + Rank)[^1] > '0')",
                        "Region.Any(char.IsUpper)"
                    ),
                () => $"(Shelves[Rank] is ({random.Pick("1, true", "_, false", "> 1, _")}))",
                () => $"(TryHalf({Number(0)}, out int a{++_names}) && a{_names} > 0)",
                () => "(Items.GroupBy(item => item).All(same => same.Count() <= Rank))"
            );
}
