using System.Numerics;
using Compiled.Basics;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Reading;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>
/// Sets the properties of a library's class as a solution of a derived model would, and reads them back. Most setters
/// with code keep their value, so only an example to the contrary counts against one. Code that cannot be translated
/// gives none, and is left to the check at run time.
/// </summary>
internal sealed class SetterTrial
{
    // This runs on every edit of the library, for each class that has such accessors.
    private const int MostAssignments = 512;
    private const int MostValues = 16;
    private const int MostLosses = 32;

    // A prime above MostValues, so that its multiples reach each row before any a second time.
    private const int Scatter = 1_000_003;

    private readonly IMethodSymbol _constructor;
    private readonly List<(IPropertySymbol Property, object?[] Values)> _variables;
    private readonly Evaluator _evaluator;

    private SetterTrial(
        IMethodSymbol constructor,
        List<(IPropertySymbol, object?[])> variables,
        Sources sources,
        CancellationToken cancellation
    )
    {
        (_constructor, _variables) = (constructor, variables);
        var widths = new Widths(new ModelShape("", []), new Encodings());
        _evaluator = new Evaluator(sources, new ModelBuilder(cancellation), widths, _ => false, cancellation)
        {
            HasNoListeners = true,
        };
    }

    /// <summary>Empty unless another project can derive from the type, and gets no source for it.</summary>
    public static List<Loss> Run(INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation)
    {
        if (
            compilation.Options.OutputKind != OutputKind.DynamicallyLinkedLibrary
            || type is not { TypeKind: TypeKind.Class, IsSealed: false, IsStatic: false }
            || !Properties.IsPublic(type)
            || type.IsModel()
            || type.InstanceConstructors.FirstOrDefault(found => found.Parameters.IsEmpty) is not { } constructor
        )
        {
            return [];
        }

        try
        {
            return ReadVariables(type, compilation, cancellation) is { } variables
                ? DeepStack.Run(() =>
                    new SetterTrial(
                        constructor,
                        variables,
                        new Sources(compilation, cancellation),
                        cancellation
                    ).FindLosses()
                )
                : [];
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            // The class is in no model of this project, so nothing in it may fail the build.
            return [];
        }
    }

    // Null if there is nothing to try, or if some variable is more than one value.
    private static List<(IPropertySymbol, object?[])>? ReadVariables(
        INamedTypeSymbol type,
        Compilation compilation,
        CancellationToken cancellation
    )
    {
        IPropertySymbol[] settable = [.. Properties.Of(type).Where(Properties.IsSettable)];
        if (Array.TrueForAll(settable, property => !property.IsIn(compilation) || Properties.IsAutomatic(property)))
        {
            return null;
        }

        var domains = new Domains();
        var scalars = new ScalarReader(domains, cancellation);
        List<(IPropertySymbol Property, Shape Shape, bool MayLose)> variables =
        [
            .. from property in settable
            let attributes = Attributes.Of(property, type)
            where attributes.FindOurs("NotInModel") is null
            let shape = new HolderReader(property, attributes, domains, scalars, (_, _) => new("", [])).Read(false)
            where shape is not null
            select (property, shape, Properties.MayLoseValue(property, attributes)),
        ];
        return
            variables.Exists(variable => variable.MayLose) && variables.TrueForAll(variable => variable.Shape is Scalar)
            ? variables.ConvertAll(variable => (variable.Property, SomeValuesOf((Scalar)variable.Shape)))
            : null;
    }

    // Evenly spaced, from the first to the last.
    private static object?[] SomeValuesOf(Scalar scalar)
    {
        if (scalar.Count <= MostValues)
        {
            return [.. scalar.Values];
        }

        return
        [
            .. scalar is NullableScalar { HasNull: true } ? (object?[])[null] : [],
            .. Enumerable.Range(0, MostValues).Select(step => At((scalar.Plain.Count - 1) * step / (MostValues - 1))),
        ];

        object? At(BigInteger code) =>
            scalar.Plain is NumberScalar numbers
                ? numbers.ConstantOf(numbers.UnitsAt(numbers.Indices[code]))
                : scalar.Plain.Values.ElementAt((int)code);
    }

    private List<Loss> FindLosses() => [.. ListRows().Select(Try).OfType<Loss>().Take(MostLosses)];

    private IEnumerable<object?[]> ListRows()
    {
        BigInteger rows = _variables.Aggregate(BigInteger.One, (product, variable) => product * variable.Values.Length);
        var stride = BigInteger.Pow(Scatter, _variables.Count);
        for (int tried = 0; tried < rows && tried * _variables.Count < MostAssignments; tried++)
        {
            BigInteger rest = stride * tried;
            object?[] row = new object?[_variables.Count];
            for (int index = 0; index < row.Length; index++)
            {
                object?[] values = _variables[index].Values;
                rest = BigInteger.DivRem(rest, values.Length, out BigInteger digit);
                row[index] = values[(int)digit];
            }

            yield return row;
        }
    }

    private Loss? Try(object?[] row) =>
        FindLost(row) is { } lost
            ? new Loss(lost.Name, [.. _variables.Select((variable, index) => (variable.Property.Name, row[index]))])
            : null;

    private IPropertySymbol? FindLost(object?[] row)
    {
        _evaluator.Start();
        _evaluator.Hazards.Clear();
        Instance instance = _evaluator.Objects.Begin(_constructor);
        for (int index = 0; index < row.Length && FirstFailure() is null; index++)
        {
            Set(instance, _variables[index].Property, Term.Of(row[index]));
            if (FirstFailure()?.Operation is IThrowOperation)
            {
                return _variables[index].Property;
            }
        }

        // Any other failure may come only of taking the events to be null.
        for (int index = 0; index < row.Length && FirstFailure() is null; index++)
        {
            Term kept = _evaluator.Members.Read(_variables[index].Property, instance, []);
            if (FirstFailure() is null && _evaluator.Operators.AreEqual(kept, Term.Of(row[index])) == Circuit.False)
            {
                return _variables[index].Property;
            }
        }

        return null;
    }

    private Hazard? FirstFailure() => _evaluator.Hazards.Find(hazard => hazard.Formula != Circuit.False);

    private void Set(Instance instance, IPropertySymbol property, Term value)
    {
        if (Properties.IsAutomatic(property))
        {
            instance.Slots[property.OriginalDefinition] = value;
        }
        else
        {
            _evaluator.Calls.Invoke(_evaluator.Calls.Bind(property.SetMethod!, instance, null, null), value);
        }
    }
}
