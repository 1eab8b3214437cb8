using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Reads properties and fields: variables, computed properties, statics, and the library's own.</summary>
internal sealed class Members(Evaluator evaluator)
{
    public Term Read(IMemberReferenceOperation operation) =>
        Read(operation, operation.Instance is null ? null : evaluator.Evaluate(operation.Instance));

    /// <summary>Reads a property or field of a value, or a static one.</summary>
    public Term Read(IMemberReferenceOperation operation, Term? owner) =>
        Read(
            operation.Member,
            owner,
            operation is IPropertyReferenceOperation indexed ? evaluator.Calls.Arguments(indexed.Arguments) : [],
            operation
        );

    public Term Read(ISymbol member, Term? owner, Term[] indices, IMemberReferenceOperation? operation = null)
    {
        bool isOfNullable = member.ContainingType.IsNullable();
        if (owner is OneOf && !isOfNullable && !Calls.IsExtension(member))
        {
            return evaluator.Alternatives.Map(owner, one => Read(member, one, indices, operation));
        }

        if (!Calls.IsExtension(member) && (isOfNullable || owner is not (null or Instance)))
        {
            return evaluator.Library.ReadMember(member, owner!, indices);
        }

        if (Overrides.GetterOf(member as IPropertySymbol) is not { } getter)
        {
            return owner is Instance instance && member is IFieldSymbol field ? evaluator.Objects.Read(instance, field)
                : owner is null ? ReadStatic(member)
                : throw NotAVariable(member);
        }

        if (
            evaluator.Calls.Bind(getter, owner, operation?.Instance, operation?.ConstrainedToType)
            is not Function function
        )
        {
            return Cases.None;
        }

        ISymbol property = (function.Method.PartialDefinitionPart ?? function.Method).AssociatedSymbol ?? member;
        if (
            function.Receiver is { } receiver
            && (receiver.Slots.ContainsKey(property) || evaluator.Sources.BodyOf(function.Method) is null)
        )
        {
            evaluator.Footprint.Reads.UnionWith(receiver.Prefix is null ? [] : [receiver.Prefix + property.Name]);
            return evaluator.Objects.Read(receiver, property, ((IPropertySymbol)member).Type);
        }

        if (evaluator.Sources.BodyOf(function.Method) is not null)
        {
            return evaluator.Calls.Run(function, indices);
        }

        return owner is null && operation?.ConstrainedToType is null
            ? ReadStatic(member)
            : throw NotAVariable(property);
    }

    public ProblemException NotAVariable(ISymbol member)
    {
        string advice = member switch
        {
            { IsStatic: true } =>
                "A static can be read if it is const, or read-only with an initializer in this project.",
            IPropertySymbol { SetMethod.DeclaredAccessibility: Accessibility.Public } property
                when property.GetAttributes().FindOurs("NotInModel") is null => Properties.AdviceFor(property.Type)
                + ".",
            _ => "Variables are properties with a public get and set or init, without [NotInModel]. "
                + "Constant data has to be static.",
        };
        return new ProblemException(
            Problems.NotAVariable,
            evaluator.Current,
            $"'{member.Name}' is not a variable of the model, so its value is not known. {advice}"
        );
    }

    private Term ReadStatic(ISymbol member) =>
        evaluator.Library.TryReadStatic(member) ?? evaluator.Statics.Read(member);
}
