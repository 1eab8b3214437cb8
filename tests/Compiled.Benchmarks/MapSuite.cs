using System.Reflection;

namespace Compiled.Benchmarks;

/// <summary>Tile maps beside DeBroglie's wave function collapse: the time for one, and the bias on a strip.</summary>
internal static class MapSuite
{
    private const int Samples = 4000;

    public static void Run(Setup setup)
    {
        var library = Assembly.LoadFrom(setup["debroglie"]);
        var random = new Random(1);
        Measure.Agree(Strip.All.SamplesExactly, false, "Whether the strip has a plan");
        double[,,] exact = FindMarginals();
        Report.Header("sampler", "a 30 × 30 map", "bias on the strip, mean", "at the worst tile");
        Describe("Compiled", () => Map.Sample(random).Tiles, () => Strip.Sample(random).Tiles);
        Describe("DeBroglie", Collapse(library, Heights.Length, random), Collapse(library, Heights.StripWidth, random));
        Describe("exact marginals, for the noise alone", null, DrawEachTile);

        void Describe(string name, Func<int[,]>? map, Func<int[,]> strip)
        {
            Measure.Agree(
                map is null
                    || (Heights.AreSmooth(map(), Heights.Length) && Heights.AreSmooth(strip(), Heights.StripWidth)),
                true,
                name
            );
            string time = map is null ? "" : Report.Time(Measure.Warm(_ => map(), 3));
            double[] distances = [.. Distances(exact, strip)];
            Report.Row(name, time, $"{distances.Average():F3}", $"{distances.Max():F3}");
        }

        int[,] DrawEachTile()
        {
            int[,] tiles = new int[Heights.StripWidth, Heights.Length];
            foreach ((int row, int column) in Places())
            {
                double point = random.NextDouble();
                tiles[row, column] = Enumerable
                    .Range(0, Heights.Count - 1)
                    .Count(height => (point -= exact[row, column, height]) > 0);
            }

            return tiles;
        }
    }

    private static IEnumerable<(int Row, int Column)> Places() =>
        Enumerable
            .Range(0, Heights.StripWidth)
            .SelectMany(_ => Enumerable.Range(0, Heights.Length), (row, column) => (row, column));

    // For each tile, the total variation distance between its heights as drawn and as they should be.
    private static IEnumerable<double> Distances(double[,,] exact, Func<int[,]> draw)
    {
        int[][,] drawn = [.. Enumerable.Range(0, Samples).Select(_ => draw())];
        return Places()
            .Select(place =>
                Enumerable
                    .Range(0, Heights.Count)
                    .Sum(height =>
                        Math.Abs(
                            ((double)drawn.Count(tiles => tiles[place.Row, place.Column] == height) / Samples)
                                - exact[place.Row, place.Column, height]
                        )
                    ) / 2
            );
    }

    // By transfer matrix, from each column of the strip to the next.
    private static double[,,] FindMarginals()
    {
        List<int[]> states = [.. Enumerable.Range(0, Heights.Count).Select(height => new[] { height })];
        while (states[0].Length < Heights.StripWidth)
        {
            states =
            [
                .. states.SelectMany(
                    state => Enumerable.Range(state[^1] - 1, 3).Where(next => next is >= 0 and < Heights.Count),
                    (state, next) => (int[])[.. state, next]
                ),
            ];
        }

        int[][] fitting =
        [
            .. states.Select(state =>
                Enumerable.Range(0, states.Count).Where(other => Fit(state, states[other])).ToArray()
            ),
        ];
        List<double[]> ways =
        [
            [.. states.Select(_ => 1.0)],
        ];
        while (ways.Count < Heights.Length)
        {
            ways.Add(Array.ConvertAll(fitting, others => others.Sum(other => ways[^1][other])));
        }

        double[,,] marginals = new double[Heights.StripWidth, Heights.Length, Heights.Count];
        double total = ways[^1].Sum();
        foreach ((int row, int column) in Places())
        {
            for (int state = 0; state < states.Count; state++)
            {
                marginals[row, column, states[state][row]] +=
                    ways[column][state] * ways[Heights.Length - 1 - column][state] / total;
            }
        }

        return marginals;

        static bool Fit(int[] left, int[] right)
        {
            int row = 0;
            while (row < left.Length && Math.Abs(left[row] - right[row]) <= 1)
            {
                row++;
            }

            return row == left.Length;
        }
    }

    // One propagator is cleared and used again, with the default settings.
    private static Func<int[,]> Collapse(Assembly library, int rows, Random random)
    {
        dynamic model = New(
            "Models.AdjacentModel",
            library.GetType("DeBroglie.Topo.DirectionSet")!.GetField("Cartesian2d")!.GetValue(null)!
        );
        foreach (int height in Enumerable.Range(0, Heights.Count))
        {
            foreach (int next in Enumerable.Range(height - 1, 3).Where(next => next is >= 0 and < Heights.Count))
            {
                model.AddAdjacency(New("Tile", height), New("Tile", next), 1, 0, 0);
                model.AddAdjacency(New("Tile", height), New("Tile", next), 0, 1, 0);
            }
        }

        model.SetUniformFrequency();
        dynamic options = New("TilePropagatorOptions");
        options.RandomDouble = (Func<double>)random.NextDouble;
        dynamic propagator = New(
            "TilePropagator",
            model,
            New("Topo.GridTopology", Heights.Length, rows, false),
            options
        );
        return () =>
        {
            propagator.Clear();
            propagator.Run();
            object result = propagator.ToValueArray<int>(-9, -9);
            var tileAt = result.GetType().GetMethod("Get", [typeof(int)])!.CreateDelegate<Func<int, int>>(result);
            int[,] tiles = new int[rows, Heights.Length];
            for (int index = 0; index < tiles.Length; index++)
            {
                tiles[index / Heights.Length, index % Heights.Length] = tileAt(index);
            }

            return tiles;
        };

        dynamic New(string type, params object[] arguments) =>
            Activator.CreateInstance(library.GetType("DeBroglie." + type)!, arguments)!;
    }
}
