using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Queries.Covering;

namespace Compiled;

// Covering arrays.
public sealed partial class Space<T>
{
    private const int MostListedInCover = 1 << 16;

    /// <summary>
    /// A few solutions that between them have every possible combination of a number of variables' values.
    /// </summary>
    /// <param name="strength">How many variables a combination has: 2 for all pairs.</param>
    /// <param name="variables">
    /// The variables to combine; all of them if null. Of a wide decimal, or an integer with more than 65,536 values,
    /// only the boundaries are.
    /// </param>
    /// <param name="startWith">
    /// Solutions that the result begins with. One whose hidden values break a rule is made again with others.
    /// </param>
    /// <param name="cancellationToken">Ends the work early.</param>
    /// <returns>The same rows each time; none if there is no solution.</returns>
    public IReadOnlyList<T> Cover(
        int strength,
        IEnumerable<Variable<T>>? variables = null,
        IEnumerable<T>? startWith = null,
        CancellationToken cancellationToken = default
    ) =>
        Cover(
            new Coverage<T>
            {
                Strength = CheckStrength(strength, nameof(strength)),
                Variables = variables,
                StartWith = startWith,
                ListsIntegers = true,
            },
            (nameof(variables), nameof(startWith)),
            cancellationToken
        );

    /// <summary>A few solutions that between them have every possible combination that is asked for.</summary>
    /// <returns>The same rows each time; none if there is no solution.</returns>
    /// <exception cref="ArgumentException">A strength is below 1, or two classes of one list overlap.</exception>
    public IReadOnlyList<T> Cover(Coverage<T> coverage) => Cover(coverage, default(CancellationToken));

    /// <inheritdoc cref="Cover(Coverage{T})"/>
    public IReadOnlyList<T> Cover(Coverage<T> coverage, CancellationToken cancellationToken) =>
        Check.NotNull(coverage).Effort >= 0
            ? Cover(coverage, (nameof(coverage), nameof(coverage)), cancellationToken)
            : throw new ArgumentOutOfRangeException(
                nameof(coverage),
                coverage.Effort,
                "The effort must be at least 0."
            );

    private static int CheckStrength(int strength, string name) =>
        strength >= 1
            ? strength
            : throw new ArgumentOutOfRangeException(name, strength, "The strength must be at least 1.");

    private List<T> Cover(Coverage<T> coverage, (string Variables, string Rows) names, CancellationToken cancellation)
    {
        Choice<T>[][] lists =
        [
            .. (coverage.Classes ?? []).Select(list => CheckClasses(list, names.Variables, cancellation)),
        ];
        List<(Variable<T>? Variable, Choice<T>[]? Classes)> wanted = [];
        Dictionary<Variable<T>, int> places = [];
        foreach (Choice<T>[] list in lists)
        {
            Variable<T> first = list[0].Variable;
            bool replaces =
                first.Condition is null
                && Array.TrueForAll(list, choice => choice.Variable == first)
                && !places.ContainsKey(first);
            _ = replaces ? places[first] = wanted.Count : 0;

            // A range of a wide variable would take a narrower plan each time, where a derived variable takes none.
            wanted.Add(
                (
                    null,
                    Array.ConvertAll(list, choice => choice.Variable.IsWide ? _model.Derive(choice.Condition) : choice)
                )
            );
        }

        CoverHints hints = _model.Engine.Model.Hints;
        IEnumerable<Variable<T>> inputs = _model
            .Visible.Except(hints.Strengths.Where(own => own.Strength == 0).Select(own => own.Variable))
            .Select(_model.VariableAt);
        int[] main =
        [
            .. Enumerable.Range(0, lists.Length).Concat((coverage.Variables ?? inputs).Select(PlaceOf)).Distinct(),
        ];
        Goal[] goals =
        [
            .. Covers.GoalsOf(hints, main, CheckStrength(coverage.Strength, names.Variables), index =>
                places.TryGetValue(_model.VariableAt(index), out int at) ? at : -1
            ),
            .. (coverage.Groups ?? []).Select(group => new Goal(
                [.. Check.NotNull(group.Variables, names.Variables).Select(PlaceOf).Distinct()],
                CheckStrength(group.Strength, names.Variables)
            )),
        ];
        List<T> rows = [.. (coverage.StartWith ?? []).Select((row, at) => CheckRow(row, at, names.Rows, cancellation))];
        (Engine engine, Restriction[] choices) = Knowing(
                wanted.SelectMany(entry => entry.Classes?.Select(choice => choice.Variable) ?? [entry.Variable!])
            )
            .Resolve(cancellation);
        var request = new CoverRequest(
            [.. wanted.Select(entry => DimensionOf(engine, entry.Variable, entry.Classes, coverage.ListsIntegers))],
            goals
        )
        {
            Effort = coverage.Effort,
            MostBytes = coverage.MostBytes,
        };
        int[][] given =
        [
            .. rows.Select(row => engine == _model.Engine ? _model.CodesOf(row) : CodesIn(engine, row, cancellation)),
        ];
        rows.AddRange(
            Covers.Build(engine, choices, request, given, cancellation).Select(codes => _model.Create(engine, codes))
        );
        return rows;

        int PlaceOf(Variable<T> variable)
        {
            if (!places.TryGetValue(Own(variable, names.Variables), out int place))
            {
                places.Add(variable, place = wanted.Count);
                wanted.Add((variable, null));
            }

            return place;
        }
    }

    private static Dimension DimensionOf(
        Engine engine,
        Variable<T>? variable,
        Choice<T>[]? classes,
        bool listsIntegers
    ) =>
        variable is null
            ? new Dimension(null, Array.ConvertAll(classes!, choice => engine.ImageOf(choice.Restriction)))
            : new Dimension(engine.ImageOf(variable.Image), null)
            {
                IsAtBoundaries =
                    variable.IsWide
                    && (!listsIntegers || variable.Size > MostListedInCover || !variable.Kind.IsCountable),
            };

    private Choice<T>[] CheckClasses(Choice<T>[] classes, string name, CancellationToken cancellation)
    {
        Array.ForEach(Check.NotNull(classes, name), choice => Own(Check.NotNull(choice, name).Variable, name));
        for (int second = 1; second < classes.Length; second++)
        {
            foreach (Choice<T> first in classes.Take(second))
            {
                bool areApart =
                    first.Variable == classes[second].Variable
                    && first.Restriction.Codes.Intersect(classes[second].Restriction.Codes).IsEmpty;
                if (!areApart && With([first, classes[second]]).HasSolution(cancellation))
                {
                    throw new ArgumentException(
                        $"The classes '{first}' and '{classes[second]}' overlap. Make them exclude each other, "
                            + "or put them in separate lists.",
                        name
                    );
                }
            }
        }

        return classes.Length > 0 ? classes : throw new ArgumentException("A list of classes is empty.", name);
    }

    private T CheckRow(T row, int at, string name, CancellationToken cancellation)
    {
        Space<T> same = WithValuesOf(row);
        return !same.HasSolution(cancellation)
                ? throw new ArgumentException($"Row {at} is not a solution. {same.Explain(cancellation)}", name)
            : _model.Visible.Length < _model.VariableCount && !_model.Satisfies(row, cancellation)
                ? same.Solve(cancellation)
            : row;
    }
}
