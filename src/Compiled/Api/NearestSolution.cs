using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Conditions;

namespace Compiled;

/// <summary>Finds the solution nearest to a configuration.</summary>
internal sealed class NearestSolution<T>(TypedModel<T> model, T configuration, CancellationToken cancellation)
{
    private readonly BigInteger[] _old =
    [
        .. Enumerable.Range(0, model.VariableCount).Select(new StoredValues<T>(model, configuration).CodeOf),
    ];

    public T Within(Space<T> space)
    {
        Variable<T>[] visible = Array.ConvertAll(model.Visible, model.VariableAt);
        Choice<T>[] wanted =
        [
            .. visible
                .Where(variable => _old[variable.Index] >= 0)
                .Select(variable => (Choice<T>)variable.ChoiceOf(_old[variable.Index])),
        ];

        // That a wide variable keeps its value takes a literal of its own.
        Space<T> same = space.With(wanted);
        T found = same.TrySolve(out T? unchanged, cancellation)
            ? unchanged
            : space.FindMostOf(
                Array.ConvertAll(wanted, choice => choice.Variable.IsWide ? model.Derive(choice.Condition) : choice),
                cancellation
            );
        space = space.With(
            wanted.Where(choice => model.Read(found, choice.Variable.Index) == _old[choice.Variable.Index])
        );
        foreach (
            Variable<T> variable in visible.Where(variable =>
                variable.IsNumeric && model.Read(found, variable.Index) != _old[variable.Index]
            )
        )
        {
            space = MoveLittle(space, variable);
        }

        return Copy(space);
    }

    private Space<T> MoveLittle(Space<T> space, Variable<T> variable)
    {
        if (
            _old[variable.Index] == TypedModel<T>.Missing
            || Fraction.AsWritten(Paths.Get(configuration!, typeof(T), variable.Name)) is not { } old
        )
        {
            return space;
        }

        Space<T> below = space.With(
            (Choice<T>)variable.NewChoice(variable.CodesBetween(_ => false, value => value > old))
        );
        Space<T> above = space.With(
            (Choice<T>)variable.NewChoice(variable.CodesBetween(value => value < old, _ => false))
        );
        object?[] nearest =
        [
            .. below.TrySolve(out _, cancellation) ? (object?[])[below.Bounds(variable, cancellation).Max] : [],
            .. above.TrySolve(out _, cancellation) ? (object?[])[above.Bounds(variable, cancellation).Min] : [],
        ];
        return nearest.Length == 0
            ? space
            : space.With(
                variable.IsValue(nearest.OrderBy(value => (Fraction.AsWritten(value)!.Value - old).Size).First())
            );
    }

    // The old hidden values stay too, if they still do.
    private T Copy(Space<T> space)
    {
        int[] all = [.. Enumerable.Range(0, model.VariableCount)];
        if (
            model.Visible.Length < all.Length
            && TryCopy(space.Solve(cancellation), model.Visible) is (true, var kept)
            && model.Satisfies(kept, cancellation)
        )
        {
            return kept;
        }

        return TryCopy(space.Solve(cancellation), all).Copy;
    }

    // A model that is read from a file at run time has no properties, and so nothing else to keep.
    private (bool IsDone, T Copy) TryCopy(T solution, int[] variables)
    {
        string[] paths = [.. Enumerable.Range(0, model.VariableCount).Select(model.PathOf)];
        HashSet<string> changed =
        [
            .. variables.Where(index => model.Read(solution, index) != _old[index]).Select(index => paths[index]),
        ];
        return Paths.Merge(configuration!, solution!, typeof(T), paths, changed) is T copy
            ? (true, copy)
            : (false, solution);
    }
}
