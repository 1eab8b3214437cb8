using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Reads properties and fields: variables, computed properties, statics, and the library's own.</summary>
internal sealed class Members(Evaluator evaluator)
{
    public Value Read(IMemberReferenceOperation operation) =>
        Read(operation, operation.Instance is null ? null : evaluator.Evaluate(operation.Instance));

    /// <summary>Reads a property or field of a value, or a static one.</summary>
    public Value Read(IMemberReferenceOperation operation, Value? owner)
    {
        Value[] indices = operation is IPropertyReferenceOperation indexed
            ? evaluator.Calls.Arguments(indexed.Arguments)
            : [];
        IMethodSymbol? getter = Overrides.GetterOf(operation.Member as IPropertySymbol);
        if (owner is not (null or Instance) && !Calls.IsExtension(operation.Member))
        {
            return evaluator.Library.ReadMember(operation.Member, owner, indices);
        }

        if (getter is null)
        {
            return owner is null ? evaluator.Statics.Read(operation.Member) : throw NotAVariable(operation.Member);
        }

        if (
            evaluator.Calls.Bind(getter, owner, operation.Instance, operation.ConstrainedToType)
            is not Function function
        )
        {
            return Cases.None;
        }

        ISymbol property = function.Method.AssociatedSymbol ?? operation.Member;
        if (function.Receiver is { } instance && instance.Variables.TryGetValue(property, out Value? variable))
        {
            evaluator.Footprint.Reads.UnionWith(instance.IsOutermost ? [property.Name] : []);
            return variable;
        }

        if (evaluator.Sources.BodyOf(function.Method) is not null)
        {
            return evaluator.Calls.Run(function, indices);
        }

        return owner is null && operation.ConstrainedToType is null
            ? evaluator.Statics.Read(operation.Member)
            : throw NotAVariable(property);
    }

    public ProblemException NotAVariable(ISymbol member)
    {
        string advice = member switch
        {
            { IsStatic: true } =>
                "A static can be read if it is const, or read-only with an initializer in this project.",
            IPropertySymbol { Type: IArrayTypeSymbol } =>
                "Give the array a [Size], and a [Range] if it holds integers.",
            IPropertySymbol property when property.Type.Unwrap()!.SpecialType.IsInteger() =>
                "Give it a [Range(min, max)], and a public set or init.",
            IPropertySymbol property when property.Type.Kind() == SpecialType.System_Decimal =>
                "Give it a [Range(min, max)] and a [RangeStep(step)], and a public set or init.",
            _ => "Variables are public settable properties of type bool, an enum, a ranged integer, "
                + "a sized array or another model, without [NotInModel].",
        };
        return new ProblemException(
            Problems.NotAVariable,
            evaluator.Current,
            $"'{member.Name}' is not a variable of the model, so its value is not known. {advice}"
        );
    }
}
