using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Plans.Combining;

/// <summary>The way from a plan's cells back to the model's variables.</summary>
internal sealed class CellReaders
{
    public CellReaders(Plan plan)
    {
        List<ModelVariable> variables = plan.Model.Variables;
        Switches =
        [
            .. variables.Select(variable =>
                Switch.Of(plan.Cells, variable.IsHidden ? [] : Array.ConvertAll(variable.Literals, plan.ImageOf))
            ),
        ];
        VariablesOfCell = new Groups(plan.Cells.Count, add =>
        {
            for (int index = 0; index < variables.Count; index++)
            {
                int[] literals = variables[index].IsHidden ? [] : variables[index].LiteralsOrBits;
                foreach (
                    int cell in literals
                        .Select(literal => plan.Cells.CellOf[Literal.Variable(plan.ImageOf(literal))])
                        .Distinct()
                )
                {
                    add(cell, index);
                }
            }
        });
    }

    /// <summary>For each cell, the visible variables that are read from it.</summary>
    public Groups VariablesOfCell { get; }

    /// <summary>For each variable, a quicker way to read it.</summary>
    public Switch[] Switches { get; }
}
