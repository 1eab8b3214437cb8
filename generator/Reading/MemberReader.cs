using System.Numerics;
using Compiled.Compiler.Formulas;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Translation;
using Compiled.Models;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>Translates a model's rules, factors and objectives, and those of the models inside it.</summary>
internal sealed class MemberReader(Compilation compilation, ModelBuilder builder, RuleList rules, List<ProblemException> problems, CancellationToken cancellation)
{
    private static readonly string[] Kinds = ["Rule", "Factor", "Objective"];

    private readonly Evaluator _evaluator = new(compilation, builder.Circuit, cancellation);

    /// <summary>The marked members of a type. They go by name, so that moving one changes nothing in the model.</summary>
    public static IEnumerable<(ISymbol Member, string Kind, AttributeData Attribute)> FindMarked(INamedTypeSymbol type) => type.Lineage()
        .SelectMany(owner => owner.GetMembers())
        .Where(member => member is IPropertySymbol or IMethodSymbol && Array.Exists(Kinds, kind => member.GetAttributes().FindOurs(kind) is not null))
        .Select(member => Members.Resolve(member, type))
        .Distinct(SymbolEqualityComparer.Default)
        .OrderBy(member => member.Name, StringComparer.Ordinal)
        .SelectMany(member => Kinds.Select(kind => (member, kind, Attribute: member.AllAttributes().FindOurs(kind))))
        .Where(entry => entry.Attribute is not null)!;

    public void Read(List<ModelUse> uses)
    {
        foreach (ModelUse use in uses)
        {
            foreach ((ISymbol member, string kind, AttributeData attribute) in FindMarked(use.Instance.Type).Where(entry => use.Path.Length == 0 || entry.Kind != "Objective"))
            {
                Guard(member, () => Read(use, member, kind, attribute));
            }
        }

        Guard(uses[0].Instance.Type, () => problems.AddRange(Hazard.Check(_evaluator.Hazards, builder, cancellation)));
    }

    private void Guard(ISymbol symbol, Action read)
    {
        try
        {
            read();
        }
        catch (ProblemException problem)
        {
            problems.Add(problem);
        }
        catch (TooComplexException reason)
        {
            problems.Add(new ProblemException(
                Problems.TooComplex, symbol, $"'{symbol.Name}' is too complex: {reason.Message}. Check that its loops end, split it into several members, or narrow the ranges that it multiplies."));
        }
        catch (Exception fault) when (fault is not OperationCanceledException && DoesNotCompile(_evaluator.Current))
        {
            // Translation relies on what the language guarantees, which half-typed code does not keep to.
            problems.Add(_evaluator.Unsupported("It does not compile. Mend it first."));
        }
    }

    private bool DoesNotCompile(IOperation? operation) =>
        operation?.SemanticModel?.GetDiagnostics(null, cancellation).Any(found => found.Severity == DiagnosticSeverity.Error) == true;

    private void Read(ModelUse use, ISymbol member, string kind, AttributeData attribute)
    {
        Value value = _evaluator.Translate(CheckSignature(member, kind, use.Instance.Type), use.Instance, mayRound: kind == "Objective");
        string? call = use.Path.Length > 0 ? null : $"this.{Symbols.Escape(member.Name)}{(member is IMethodSymbol ? "()" : "")}";
        Location? place = member.Locations.FirstOrDefault(location => location.IsInSource);
        if (kind == "Rule")
        {
            var rule = new Rule(use.Prefix + member.Name, attribute.ConstructorArguments.FirstOrDefault().Value as string);
            rules.Add(rule, _evaluator.FormulaOf(value), call, place, isWritten: call is not null);
        }
        else if (kind == "Objective")
        {
            AddObjective(member, value);
        }
        else if (AddFactor(member, _evaluator.Arithmetic.List(value)) is var zero and not Circuit.False)
        {
            rules.Add(new Rule(use.Prefix + member.Name, "A weight of zero forbids this."), Circuit.Not(zero), call is null ? null : call + " != 0", place, isWritten: false);
        }
    }

    private IMethodSymbol CheckSignature(ISymbol member, string kind, INamedTypeSymbol model)
    {
        IMethodSymbol? method = member as IMethodSymbol ?? ((IPropertySymbol)member).GetMethod;
        (string types, bool isRightType) = (kind, method?.ReturnType.SpecialType) switch
        {
            ("Rule", var type) => ("bool", type == SpecialType.System_Boolean),
            ("Factor", var type) => ("double", type == SpecialType.System_Double),
            (_, var type) => ("int, long, decimal or double", type is SpecialType.System_Int32 or SpecialType.System_Int64 or SpecialType.System_Decimal or SpecialType.System_Double),
        };
        string? fault = method is not { IsStatic: false, IsGenericMethod: false, Parameters: [], MethodKind: MethodKind.Ordinary or MethodKind.PropertyGet } || !isRightType
                ? $"has to be an instance property, or a method with no parameters, of type {types}"
            : !_evaluator.Members.HasSource(method) ? "needs a body in this project, as in '=> ...'"
            : !compilation.IsSymbolAccessibleWithin(method, model) ? $"is private to {member.ContainingType.Name}, so {model.Name} cannot run it. Make it protected"
            : IsHidden(member, model) ? $"is hidden by another member of {model.Name} with its name. Rename one, or override it"
            : null;
        return fault is null ? method! : throw new ProblemException(Problems.BadSignature, member, $"The [{kind}] '{member.Name}' {fault}.");
    }

    private static bool IsHidden(ISymbol member, INamedTypeSymbol model) => model.Lineage()
        .SkipWhile(owner => !SymbolEqualityComparer.Default.Equals(owner, member.ContainingType)).Skip(1)
        .Any(owner => owner.GetMembers(member.Name).Any(other => other is not IMethodSymbol { Parameters.Length: > 0 }));

    private void RefuseHidden(ISymbol member, IEnumerable<Case> cases)
    {
        if (cases.Any(item => builder.Circuit[item.Guard].IsHidden))
        {
            throw new ProblemException(Problems.BadWeight, member, $"'{member.Name}' reads a hidden variable, which tells no two solutions apart. Remove [Hidden], or do not read it here.");
        }
    }

    // Returns when the factor is zero.
    private int AddFactor(ISymbol member, Cases factor)
    {
        RefuseHidden(member, factor.Items);
        int isInvalid = _evaluator.When(factor, constant => constant is not (>= 0.0 and <= double.MaxValue));
        _evaluator.Hazards.Add(new Hazard(isInvalid, _evaluator.Current, "be negative, infinite or NaN, which no weight may") { Problem = Problems.BadWeight });
        foreach (Case item in factor.Items.Where(item => item.Constant is > 0.0 and <= double.MaxValue))
        {
            builder.AddWeight(item.Guard, (double)item.Constant!);
        }

        return _evaluator.When(factor, constant => constant is 0.0);
    }

    private void AddObjective(ISymbol member, Value value)
    {
        if (value is Cases cases)
        {
            _evaluator.Hazards.Add(new Hazard(_evaluator.When(cases, constant => !IsFinite(constant)), _evaluator.Current, "be infinite or NaN") { Problem = Problems.BadWeight });
        }

        Cases[] terms = [.. Arithmetic.TermsOf(value).Select(term => new Cases(Array.FindAll(term.Items, item => IsFinite(item.Constant))))];
        RefuseHidden(member, terms.SelectMany(term => term.Items));
        (int Guard, BigInteger Amount)[] parts = [.. terms.SelectMany(term => term.Items)
            .Zip(Comparisons.ToWholeNumbers(terms).SelectMany(amounts => amounts), (item, amount) => (item.Guard, amount))
            .Where(part => !part.amount.IsZero)];
        builder.Model.Objectives.Add(
            new ModelObjective(member.Name, Array.ConvertAll(parts, part => builder.Clausifier.LiteralOf(part.Guard)), Array.ConvertAll(parts, part => part.Amount)));

        static bool IsFinite(object? constant) => Arithmetic.IsAddable(Cases.Of(constant));
    }
}
