using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Modelling.Theories;
using Compiled.Simplifying.Deletion;
using CsCheck;

namespace Compiled.Tests.Engine;

public unsafe class BitTableTests
{
    private static readonly KernelPath[] Paths = [.. Enum.GetValues<KernelPath>().Where(path => path <= Kernel.Best)];

    public static TheoryData<int> Widths => [.. Enumerable.Range(0, 19)];

    [Theory]
    [MemberData(nameof(Widths))]
    public void Every_path_projects_and_broadcasts_as_the_definition_says(int width)
    {
        var random = new Random(width);
        ulong all = Bits.Low(width);
        ulong[] masks =
        [
            .. Enumerable.Range(0, width).Select(position => all ^ (1UL << position)),
            all,
            0,
            .. random.Some(12, 12, () => (ulong)random.NextInt64() & all),
        ];
        foreach (ulong mask in masks)
        {
            BitTable wide = RandomTable(
                random,
                [.. Enumerable.Range(0, width)],
                oneIn: 1 << Math.Max(1, width - Bits.Count(mask))
            );
            BitTable narrow = RandomTable(random, Scope.Select(wide.Variables, mask));
            BitTable projected = BitTable.Empty(narrow.Variables);
            ForEachRow(wide, row => Bits.Add(projected.Words, (long)Bits.ExtractPortably((ulong)row, mask)));
            Assert.All(Paths, path => Assert.Equal(projected.Words, Project(wide, mask, path)));
            foreach (Join join in Enum.GetValues<Join>())
            {
                BitTable joined = Tabulate(wide.Variables, row =>
                    (join, narrow[(long)Bits.ExtractPortably((ulong)row, mask)]) switch
                    {
                        (Join.And, true) or (Join.Or, false) => wide[row],
                        (_, bool own) => own,
                    }
                );
                Assert.All(Paths, path => Assert.Equal(joined.Words, Broadcast(narrow, mask, wide, join, path)));
            }
        }
    }

    [Theory]
    [InlineData(20)]
    [InlineData(Slices.ParallelWidth)]
    public void Sliced_and_threaded_operations_agree_with_the_portable_path(int width)
    {
        var random = new Random(width);
        int[] scope = [.. Enumerable.Range(0, width)];
        BitTable wide = RandomTable(random, scope);
        foreach (int position in scope)
        {
            ulong mask = Bits.Low(width) ^ (1UL << position);
            BitTable narrow = RandomTable(random, Scope.Without(scope, position));
            BitTable tiny = RandomTable(random, Scope.From([0, position, width - 1]));
            Assert.Equal(Project(wide, mask, KernelPath.Portable), wide.Delete(position).Words.AsSpan());
            var combined = new BitTable(scope, Broadcast(narrow, mask, wide, Join.And, KernelPath.Portable));
            Assert.True(combined.HasSameRows(wide.Combine(narrow)));
            var whole = new BitTable(
                scope,
                Broadcast(tiny, Scope.Places(tiny.Variables, scope), combined, Join.And, KernelPath.Portable)
            );
            int[] kept = Scope.Without(narrow.Variables, random.Next(width));
            Assert.Equal(
                Project(whole, Scope.Places(kept, scope), KernelPath.Portable),
                Bucket.Project([narrow, wide, tiny], scope, kept).Words.AsSpan()
            );
        }
    }

    [Fact]
    public void Combine_disjoin_condition_and_delete_follow_their_definitions() => Seeded.Check(300, random =>
        {
            BitTable left = RandomTable(
                random,
                Scope.From(random.Some(1, 9, () => random.Next(1, 13))),
                random.Pick(2, 9)
            );
            BitTable right = RandomTable(random, Scope.From(random.Some(0, 9, () => random.Next(1, 13))));
            int variable = random.Pick(left.Variables);
            (BitTable both, BitTable either, BitTable fixedTrue, BitTable deleted, BitTable trimmed) = (
                left.Combine(right),
                left.Disjoin(right),
                left.Condition(variable, true),
                left.Delete(variable),
                left.Combine(BitTable.Full(right.Variables)).Trim()
            );
            List<int[]> clauses = ClauseTables.ToClauses(left);
            foreach (int values in random.Some(100, 100, () => random.Next(1 << 13)))
            {
                Assert.Equal(At(left, values) && At(right, values), At(both, values));
                Assert.Equal(At(left, values) || At(right, values), At(either, values));
                Assert.Equal(At(left, values | (1 << variable)), At(fixedTrue, values));
                Assert.Equal(At(left, values) || At(left, values ^ (1 << variable)), At(deleted, values));
                Assert.Equal(At(left, values), At(trimmed, values));
                Assert.Equal(
                    At(left, values),
                    clauses.All(clause =>
                        clause.Any(literal =>
                            ((values >> Literal.Variable(literal)) & 1) == 1 == Literal.IsPositive(literal)
                        )
                    )
                );
            }

            Assert.Subset(left.Variables.ToHashSet(), trimmed.Variables.ToHashSet());
        });

    [Fact]
    public void The_portable_twins_agree_with_pext_and_pdep() =>
        Gen.Select(Gen.ULong, Gen.ULong)
            .Check(2000, pair =>
            {
                Assert.Equal(Bits.Extract(pair.Item1, pair.Item2), Bits.ExtractPortably(pair.Item1, pair.Item2));
                Assert.Equal(Bits.Deposit(pair.Item1, pair.Item2), Bits.DepositPortably(pair.Item1, pair.Item2));
                Assert.Equal(
                    pair.Item1 & pair.Item2,
                    Bits.DepositPortably(Bits.ExtractPortably(pair.Item1, pair.Item2), pair.Item2)
                );
            });

    private static bool At(BitTable table, int values) =>
        table[table.Variables.Select((variable, position) => ((values >> variable) & 1L) << position).Sum()];

    private static void ForEachRow(BitTable table, Action<long> visit)
    {
        for (long row = 0; (row = Bits.Next(table.Words, row, table.Rows)) < table.Rows; row++)
        {
            visit(row);
        }
    }

    private static BitTable Tabulate(int[] scope, Func<long, bool> allows)
    {
        BitTable table = BitTable.Empty(scope);
        for (long row = 0; row < table.Rows; row++)
        {
            table.Words[row >> 6] |= allows(row) ? 1UL << (int)row : 0;
        }

        return table;
    }

    private static BitTable RandomTable(Random random, int[] scope, int oneIn = 2) =>
        oneIn > 2
            ? Tabulate(scope, _ => random.OneIn(oneIn))
            : new BitTable(
                scope,
                Array.ConvertAll(BitTable.Full(scope).Words, full =>
                    full & (ulong)random.NextInt64(long.MinValue, long.MaxValue)
                )
            );

    private static ulong[] Project(BitTable table, ulong kept, KernelPath path)
    {
        ulong[] result = BitTable.Full(Scope.Select(table.Variables, kept)).Words;
        fixed (
            ulong* source = table.Words,
                target = result
        )
        {
            Kernel.Project(source, table.Width, kept, target, path);
        }

        return result;
    }

    private static ulong[] Broadcast(BitTable narrow, ulong places, BitTable wide, Join join, KernelPath path)
    {
        ulong[] result = [.. wide.Words];
        fixed (
            ulong* source = narrow.Words,
                target = result
        )
        {
            Kernel.Broadcast(source, places, target, target, wide.Width, join, path);
        }

        return result;
    }
}
