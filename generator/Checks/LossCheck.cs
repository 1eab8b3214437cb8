using System.Globalization;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Compiled.Generator.Translation;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Plans;
using Compiled.Solving;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Checks;

/// <summary>
/// Finds a solution with values that a base class of another project does not keep. Unlike a hazard, a loss does no
/// harm if the rules exclude it.
/// </summary>
internal static class LossCheck
{
    private const string SettingOrder =
        "A solution sets properties in the order of their declaration, as listed here, so a setter that reads a later "
        + "one sees its initial value. ";

    /// <summary>It adds helpers to the builder's model, so call it once that has been written.</summary>
    public static ProblemException? Run(
        List<ModelUse> uses,
        Evaluator evaluator,
        ModelBuilder builder,
        CancellationToken cancellation
    )
    {
        List<(ModelUse Use, Loss Loss, int Literal)> losses =
        [
            .. from use in uses
            from loss in use.Symbols.Losses
            select (use, loss, builder.Clausifier.LiteralOf(FormulaOf(use, loss, evaluator))),
        ];
        if (losses.Count == 0)
        {
            return null;
        }

        // A question that is left open is left to the check at run time.
        var solver = new RuleSolver(builder.Model.Theory, cancellation) { MaxConflicts = RuleSolver.BriefConflicts };
        return losses
            .TakeWhile(_ => !solver.HasGivenUp)
            .Where(found =>
                solver.FindConflict([found.Literal], except: -1, cancellation) is null && !solver.HasGivenUp
            )
            .Select(found => Describe(found.Use, found.Loss))
            .FirstOrDefault();
    }

    private static IPropertySymbol PropertyOf(ModelUse use, string name) =>
        use.Symbols.Properties.Find(property => property.Name == name);

    private static int FormulaOf(ModelUse use, Loss loss, Evaluator evaluator)
    {
        evaluator.Start();
        return evaluator.Circuit.All(
            loss.Values.Select(given =>
                    evaluator.Operators.AreEqual(
                        use.Instance.Slots[PropertyOf(use, given.Name).OriginalDefinition],
                        Term.Of(given.Value)
                    )
                )
                .Append(use.IsThere)
        );
    }

    private static ProblemException Describe(ModelUse use, Loss loss)
    {
        INamedTypeSymbol owner = PropertyOf(use, loss.Property).ContainingType;
        IEnumerable<string> values = loss.Values.Select(given =>
            $"{given.Name} is {NameOf(given.Value, PropertyOf(use, given.Name).Type)}"
        );
        return new ProblemException(
            Problems.BadVariable,
            use.Symbols.Type,
            $"'{loss.Property}' of {owner.Name}, in {owner.ContainingAssembly.Name}, does not keep the value that a "
                + $"solution gives it, for example when {string.Join(" and ", values)}. "
                + (loss.Values.Length > 1 ? SettingOrder : "")
                + "Exclude such values with a [Rule] or an annotation, hide the property with a 'new' one, "
                + "or mark it [NotInModel]."
        );
    }

    private static string NameOf(object? value, ITypeSymbol type) =>
        type.Unwrap()!.EnumMembers().FirstOrDefault(member => Equals(member.Number, value)).Field?.Name
        ?? value switch
        {
            null => "null",
            bool truth => truth ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
