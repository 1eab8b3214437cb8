using System.Text;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;

namespace Compiled.Conditions.Calculations;

/// <summary>That a test with any arithmetic is true. Where it would throw or overflow, it does not hold.</summary>
internal sealed class Calculation(Node test) : Condition
{
    public override StringBuilder Write(StringBuilder json) => StepWriter.Write(json.Append('{'), test).Append('}');

    public override string ToString() => test.ToString();

    protected override int MakeFormula(ModelFormulas formulas)
    {
        (int holds, int fails) = NodeTerms.Run(formulas, test, NodeTerms.FormulaOf);
        return formulas.Circuit.And(holds, Circuit.Not(fails));
    }
}
