using System.Text;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Encoding;
using Compiled.Plans;

namespace Compiled.Conditions;

/// <summary>A test of one variable that is saved as itself, and not as the values that pass it today.</summary>
internal sealed class Saying(string saved) : Condition
{
    /// <summary>That a number is within limits, of which a null one is open.</summary>
    public static Saying Within(IVariable variable, Fraction? least, Fraction? most) =>
        Of(variable, $"\"ranges\":[[{least?.ToString() ?? "null"},{most?.ToString() ?? "null"}]]");

    /// <summary>That an enum has a flag.</summary>
    public static Saying Has(IVariable variable, string flag) =>
        Of(variable, $"\"has\":{new StringBuilder().AppendText(flag)}");

    public override StringBuilder Write(StringBuilder json) => json.Append(saved);

    public override string ToString() => saved;

    protected override int MakeFormula(ModelFormulas formulas) =>
        throw new InvalidOperationException("Only its membership is lowered.");

    private static Saying Of(IVariable variable, string test) =>
        new($"{{\"variable\":{new StringBuilder().AppendText(variable.Name)},{test}}}");
}
