using System.Globalization;
using System.Text;
using Compiled.Basics;
using Compiled.Modelling.Encoding;

namespace Compiled.Conditions.Calculations;

/// <summary>
/// That one of some formulas holds, which were made apart from any plan. It is for the library's own derived variables,
/// and is never saved or shown.
/// </summary>
internal sealed class Excerpt : Condition
{
    private readonly ModelFormulas _source;
    private readonly int _formula;
    private readonly string _key;

    private Excerpt(ModelFormulas source, int formula, string key) =>
        (_source, _formula, _key) = (source, formula, key);

    /// <summary>Their source may not change while they are in use.</summary>
    public static Excerpt[] Of(ModelFormulas source, IEnumerable<int> formulas)
    {
        string own = Convert.ToBase64String(Guid.NewGuid().ToByteArray(), 0, 12);
        return
        [
            .. formulas.Select(
                (formula, at) => new Excerpt(source, formula, own + at.ToString(CultureInfo.InvariantCulture))
            ),
        ];
    }

    public override StringBuilder Write(StringBuilder json) => json.Append(_key);

    public override string ToString() => "a part of a calculation";

    protected override int MakeFormula(ModelFormulas formulas) =>
        formulas.Of(_source, target => new FormulaCopier(_source, target)).Copy(_formula);
}
