using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Compiled.Generator.Reading;

/// <summary>Finds a way to construct a model from its variables.</summary>
/// <param name="compilation">The project.</param>
/// <param name="root">The model whose generated code makes the call.</param>
/// <param name="problems">Where faults go.</param>
internal sealed class ConstructorReader(Compilation compilation, INamedTypeSymbol root, List<ProblemException> problems)
{
    public List<Argument> Read(INamedTypeSymbol type, List<(Member Member, IPropertySymbol Property)> variables)
    {
        IMethodSymbol? chosen = type
            .InstanceConstructors.Where(constructor =>
                compilation.CanReach(constructor, root) && !constructor.IsForbiddenIn(root)
            )
            .OrderBy(constructor => constructor.IsImplicitlyDeclared)
            .ThenBy(constructor => constructor.Parameters.Length)
            .FirstOrDefault(constructor => constructor.Parameters.All(CanBeGiven));
        if (chosen is null)
        {
            IPropertySymbol? positional = Properties
                .Of(type)
                .FirstOrDefault(property =>
                    property.ContainingType.Is(type)
                    && property.DeclaringSyntaxReferences is [var only]
                    && only.GetSyntax() is ParameterSyntax { Default: null }
                    && !variables.Exists(variable => variable.Property.Is(property))
                );
            problems.Add(
                positional is not null
                    ? new ProblemException(
                        Problems.CannotConstruct,
                        positional,
                        $"'{positional.Name}' is not a variable, so a solution has no value to construct "
                            + $"{type.Name} with. "
                            + $"{Properties.AdviceFor(positional.Type)}. If none is meant, give it a default."
                    )
                    : new ProblemException(
                        Problems.CannotConstruct,
                        type,
                        $"{type.Name} has no constructor that a solution can call. "
                            + "Add one whose parameters each have a default, or the name and type of a variable."
                    )
            );
            return [];
        }

        if (chosen.GetAttributes().Find("System.Diagnostics.CodeAnalysis.SetsRequiredMembersAttribute") is null)
        {
            problems.AddRange(
                type.RequiredMembers()
                    .Where(member => !variables.Exists(variable => variable.Member.Name == member.Name))
                    .Select(member => new ProblemException(
                        Problems.CannotConstruct,
                        member,
                        $"'{member.Name}' is required but is not a variable, "
                            + "so a solution has no value for it. Give it a default instead."
                    ))
            );
        }

        // Among overloads, only all the arguments in order, each of its parameter's own type, are sure to pick this
        // one.
        bool isOverloaded = type.InstanceConstructors.Count(constructor => !constructor.IsImplicitlyDeclared) > 1;

        return [.. chosen.Parameters.Select(Pass).OfType<Argument>()];

        Argument? Pass(IParameterSymbol parameter)
        {
            if (Match(parameter) is { } member)
            {
                return new Argument(isOverloaded ? null : Identifier.Of(parameter.Name), member, null);
            }

            Constant? fallback = isOverloaded ? DefaultOf(parameter) : null;
            return fallback is null ? null : new Argument(null, null, fallback);
        }

        bool CanBeGiven(IParameterSymbol parameter) =>
            Match(parameter) is not null || parameter.IsOptional || parameter.IsParams;

        Member? Match(IParameterSymbol parameter) =>
            variables
                .Find(variable =>
                    parameter.RefKind is RefKind.None or RefKind.In
                    && string.Equals(variable.Member.Name, parameter.Name, StringComparison.OrdinalIgnoreCase)
                    && variable.Property.Type.Is(parameter.Type)
                )
                .Member;
    }

    private static Constant? DefaultOf(IParameterSymbol parameter)
    {
        if (parameter.IsParams)
        {
            return parameter.Type is IArrayTypeSymbol
                ? new Constant(parameter.Type.Qualified(), Array.Empty<Constant>())
                : null;
        }

        return new Constant(
            parameter.Type.Qualified(),
            parameter.HasExplicitDefaultValue ? parameter.ExplicitDefaultValue : null
        );
    }
}
