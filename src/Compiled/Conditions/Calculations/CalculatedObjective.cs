using System.Numerics;
using System.Text;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Conditions.Calculations;

/// <summary>An objective that no theory has: it is worked out from a node wherever it is needed.</summary>
internal sealed record CalculatedObjective(string Name, Node Node) : ModelObjective(Name, [], []), IOwnAmounts
{
    /// <summary>A number's term as the amounts of an objective.</summary>
    public static Amounts AmountsOf(NodeTerms terms, Term value) =>
        Modelling.Terms.Amounts.Of(terms.Algebra, terms.Present(value), terms.Fail);

    public Amounts Lower(ModelFormulas formulas) =>
        formulas.Of(Node, _ =>
            NodeTerms.Run(formulas, Node, AmountsOf).Result with
            {
                IsRounded = Node.Type == TypeCode.Double,
            }
        );

    public StringBuilder Write(StringBuilder json) => StepWriter.Write(json, Node);
}
