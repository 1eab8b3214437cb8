using System.Collections.Immutable;
using System.Numerics;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>
/// Keeps a loop's formulas from growing. After each turn, a local with few values loses those that the turn has ruled
/// out and becomes a helper variable, so the next turn reads only that.
/// </summary>
internal sealed class LoopState(Evaluator evaluator, Widths widths)
{
    private const int MostValues = 256;
    private const int MostVariablesUnnamed = 3;
    private const int MostRowsUnnamed = 64;
    private const int MostConditions = 8;

    private Circuit Circuit => evaluator.Circuit;

    /// <summary>Runs one turn of a loop.</summary>
    public void Turn(Action body)
    {
        Frame frame = evaluator.Frame;
        (ImmutableDictionary<ISymbol, Local> before, int returns) = (frame.State.Locals, frame.Returns.Count);
        body();
        if (frame.State.HasEnded || frame.State.Locals == before)
        {
            return;
        }

        evaluator.Budget.Scan(before.Count);
        List<(ISymbol Variable, Local Local, Term Old)> carried = [];
        foreach (KeyValuePair<ISymbol, Local> old in before)
        {
            if (
                frame.State.Locals.TryGetValue(old.Key, out Local now)
                && now.Slot == old.Value.Slot
                && now.Value != old.Value.Value
                && IsSmall(now.Value, old.Value.Value)
            )
            {
                carried.Add((old.Key, now, old.Value.Value));
            }
        }

        foreach ((ISymbol variable, Local local, Term old) in carried.OrderBy(entry => entry.Local.Slot.DeclaredAt))
        {
            Term capped = evaluator.Algebra.Cap(
                Change(local.Value, cases => Narrow(cases, frame, returns)),
                widths.MostCounted
            );
            Term settled = Change(capped, cases => Name(cases, old));
            frame.State = frame.State with
            {
                Locals = frame.State.Locals.SetItem(variable, local with { Value = settled }),
            };
        }
    }

    private Term Change(Term value, Func<Cases, Cases> change) =>
        value is Vague vague ? new Vague(change(vague.Intervals)) : change(evaluator.Algebra.List(value));

    // A total that the loop never looks at is better left a sum.
    private bool IsSmall(Term value, Term old) =>
        value switch
        {
            Vague => true,
            Cases { Items.Length: > 1 and <= MostValues } cases => Array.TrueForAll(cases.Items, item =>
                item.Constant is BigInteger or null
            ),
            Sum { Zero: BigInteger, Variety: <= MostValues } sum => (
                sum.IsInspected || old.IsInspected || sum.Listed is not null
            ) && !evaluator.Algebra.ReadsBits(sum),
            _ => false,
        };

    private Cases Narrow(Cases cases, Frame frame, int firstReturn)
    {
        // The latest conditions of a path are nearest its top.
        List<int> conditions =
        [
            .. frame.Returns.Skip(firstReturn).Select(exit => Circuit.Not(exit.Path)).Take(MostConditions),
            frame.State.Path,
        ];
        for (int at = 0; at < conditions.Count && conditions.Count < 2 * MostConditions; at++)
        {
            conditions.AddRange(
                Circuit[conditions[at]].Kind == GateKind.And && !Circuit.IsNegated(conditions[at])
                    ? Circuit.InputsOf(conditions[at])
                    : []
            );
        }

        if (cases.Table is not null || evaluator.Algebra.SupportOf([cases]) is not { } support)
        {
            return cases;
        }

        int running = Circuit.All(
            conditions.Where(condition => Circuit[condition].Support?.All(support.Contains) == true)
        );
        evaluator.Budget.Spend(4 * cases.Items.Length);
        Case[] live = Array.FindAll(cases.Items, item =>
            evaluator.Algebra.CanHold(Circuit.And(running, item.Guard)) != false
        );
        return live.Length == 0 || live.Length == cases.Items.Length ? cases : evaluator.Algebra.Gather(live);
    }

    private Cases Name(Cases cases, Term old)
    {
        if (cases.Items.Length < 2 || IsTable(cases, old))
        {
            return cases;
        }

        int[] values = Circuit.Name(Array.ConvertAll(cases.Items, item => item.Guard));
        return new Cases([.. cases.Items.Select((item, code) => item with { Guard = values[code] })]);
    }

    // A state that keeps reading the same few variables is a table over them.
    private bool IsTable(Cases cases, Term old)
    {
        Algebra algebra = evaluator.Algebra;
        if (algebra.SupportOf([cases]) is not { Length: <= MostVariablesUnnamed } support)
        {
            return false;
        }

        bool hasGrown =
            old is Cases { IsConstant: false } before && algebra.SupportOf([before])?.Length < support.Length;
        return support.Length == 1 || !(support.Any(IsName) || (hasGrown && Circuit.RowsOf(support) > MostRowsUnnamed));
    }

    private bool IsName(int variable) => Circuit.VariableAt(variable).Meanings is not null;
}
