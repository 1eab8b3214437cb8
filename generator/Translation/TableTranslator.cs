using Compiled.Compiler.Tables;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Runtime;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace Compiled.Generator.Translation;

/// <summary>Adds the rule tables of a model, and of those inside it.</summary>
internal sealed class TableTranslator(
    ModelBuilder builder,
    VariableTranslator variables,
    RuleList rules,
    List<ProblemException> problems
)
{
    public void Run(ModelUse use)
    {
        if (use.Symbols.Tables.Count == 0)
        {
            return;
        }

        CancellationToken cancellation = builder.Circuit.Cancellation;
        var reader = new TableReader(
            Enumerable
                .Range(use.FirstVariable, use.Shape.Size)
                .Select(index => new ScalarColumn(
                    builder.Model.Variables[index].Name.Substring(use.Prefix.Length),
                    index,
                    variables.ScalarOf(index)
                )),
            cancellation
        );
        foreach (TableFile file in use.Symbols.Tables)
        {
            try
            {
                Table table = reader.Read(file.Text);
                if (
                    Array
                        .FindAll(table.Columns, column =>
                            column.Count <= Table.MostListed && variables.TryNarrow(column.Variable)
                        )
                        .Length > 0
                )
                {
                    throw new ListingException();
                }

                var diagram = new Diagram(table, cancellation);
                RuleTest? test = use.Instance.IsOutermost
                    ? new TableTest(
                        Array.ConvertAll(diagram.Columns, column => column.Variable),
                        TableRule.Write(diagram.Layers, cancellation)
                    )
                    : null;
                int rule = rules.Add(
                    new RuleDefinition(use.Prefix + file.Name, null),
                    Circuit.True,
                    test,
                    file.Place,
                    use.Describe(
                        file.Name,
                        table.Columns.Select(column =>
                            builder.Model.Variables[column.Variable].Name.Substring(use.Prefix.Length)
                        )
                    )
                );
                new DiagramClauses(builder, rule, use.IsThere).Add(diagram);
            }
            catch (TableException fault)
            {
                var start = new LinePosition(fault.Line - 1, 0);
                problems.Add(
                    new ProblemException(
                        Problems.BadFile,
                        Location.Create(file.Path, default, new LinePositionSpan(start, start)),
                        $"{file.Name}, {fault.Message}"
                    )
                );
            }
            catch (TooComplexException reason)
            {
                problems.Add(
                    new ProblemException(
                        Problems.TooComplex,
                        file.Place,
                        $"{file.Name} is too complex: {reason.Message}. Split it into tables with fewer columns."
                    )
                );
            }
        }
    }
}
