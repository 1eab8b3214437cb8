using System.Text;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;

namespace Compiled.Conditions;

/// <summary>An objective that is not the model's, and so has no literals in its theory and no name to be saved by.</summary>
internal interface IOwnAmounts
{
    Amounts Lower(ModelFormulas formulas);

    /// <summary>Adds its definition to an object of JSON.</summary>
    StringBuilder Write(StringBuilder json);
}
