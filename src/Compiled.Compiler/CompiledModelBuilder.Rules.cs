using System.Linq.Expressions;
using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Compiler.Building;
using Compiled.Compiler.Formats;
using Compiled.Compiler.Tables;
using Compiled.Conditions;
using Compiled.Conditions.Calculations;
using Compiled.Conditions.Expressions;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Compiler;

// Rules, tables, weights and objectives.
public sealed partial class CompiledModelBuilder
{
    /// <summary>Adds a rule that every solution keeps. Captured values are read now, and not again.</summary>
    /// <param name="name">Its name, which no other rule, table or factor has.</param>
    /// <param name="holds">The rule, which reads variables and objectives with <see cref="Solution.Get{TValue}"/>.</param>
    /// <param name="message">What explanations say of it.</param>
    /// <exception cref="ArgumentException">
    /// The name is empty or taken, a variable is another builder's, or the rule can throw or overflow. The message has an example.
    /// </exception>
    /// <exception cref="NotSupportedException">Some part cannot be used. The message names that part.</exception>
    public void Rule(string name, Expression<Func<Solution, bool>> holds, string? message = null) =>
        _statements.AddRule(NewRule(name, message), Reader.Read(Open, Check.NotNull(holds), Reading.Rule, name));

    /// <summary>Adds a rule that some variables have the values of one of some rows.</summary>
    /// <param name="name">Its name, which no other rule, table or factor has.</param>
    /// <param name="columns">The variables.</param>
    /// <param name="rows">
    /// The allowed rows, with a cell for each column. A cell is a value, a collection of values, or text as a CSV file would have it,
    /// such as <c>"*"</c> for any value.
    /// </param>
    /// <param name="message">What explanations say of it.</param>
    /// <exception cref="ArgumentException">The name is empty or taken, there is no row, or a cell is no value. The message has the row.</exception>
    public void Table(
        string name,
        IEnumerable<Variable<Solution>> columns,
        IEnumerable<IReadOnlyList<object?>> rows,
        string? message = null
    ) =>
        _statements.AddTable(
            NewRule(name, message),
            VariableColumn.TableOf(name, [.. Check.NotNull(columns).Select(Own)], Check.NotNull(rows))
        );

    /// <summary>Adds a table of allowed rows as a spreadsheet saves it, with a header that names variables.</summary>
    /// <param name="name">Its name, which no other rule, table or factor has.</param>
    /// <param name="csv">The table, which is read to its end and left open.</param>
    /// <param name="message">What explanations say of it.</param>
    /// <exception cref="ArgumentException">The name is empty or taken.</exception>
    /// <exception cref="ModelFileException">The table is malformed, or names what the model lacks. The message has the row and the column.</exception>
    public void Table(string name, TextReader csv, string? message = null) =>
        AddTable(NewRule(name, message), Check.NotNull(csv).ReadToEnd());

    /// <inheritdoc cref="Table(string, TextReader, string)"/>
    public void Table(string name, Stream csv, string? message = null) =>
        AddTable(NewRule(name, message), DiskFiles.Read(name, Check.NotNull(csv)));

    /// <summary>Gives a bool a probability of being true, before any rule applies.</summary>
    /// <exception cref="ArgumentException">The variable is hidden or another builder's, or the probability is not from 0 to 1.</exception>
    public void Weight(Variable<Solution, bool> variable, double probability)
    {
        CheckProbability(Check.NotNull(variable).Name, probability);
        Weight(variable, value => value ? probability : 1 - probability);
    }

    /// <summary>Multiplies each solution's weight by that of a variable's value. A weight of zero forbids the value.</summary>
    /// <exception cref="ArgumentException">
    /// The variable is hidden, is another builder's or has more than 65,536 values, or a weight is negative or not finite.
    /// </exception>
    public void Weight<TValue>(Variable<Solution, TValue> variable, Func<TValue, double> weight)
    {
        Check.NotNull(weight);
        if (Own(variable).Definition.IsHidden || variable.Size > Cases.MostValues)
        {
            throw new ArgumentException(
                $"{variable.Name} {(variable.Definition.IsHidden ? "is hidden, and so tells no two solutions apart" : $"has more than {Cases.MostValues} values")}, so it cannot have weights.",
                nameof(variable)
            );
        }

        IGrouping<double, BigInteger>[] same = [.. variable.AllCodes().List().GroupBy(WeightOf)];
        var node = new Node(
            Step.ByValue,
            TypeCode.Double,
            Array.ConvertAll(same, codes => Node.Of(codes.Key, TypeCode.Double))
        )
        {
            Variable = variable,
            Sets = Array.ConvertAll(same, codes => NumberSet.Of(codes)),
            Text = "the weight",
        };
        _statements.AddFactor(variable.Name, node, takesName: false);

        double WeightOf(BigInteger code)
        {
            try
            {
                return weight(variable.ValueOf(code));
            }
            catch (Exception thrown) when (thrown is not (OperationCanceledException or OutOfMemoryException))
            {
                throw new ArgumentException(
                    $"The weight throws where {variable.Name} is {variable.NameOf(code)}: {thrown.Message}",
                    nameof(weight),
                    thrown
                );
            }
        }
    }

    /// <summary>Multiplies each solution's weight by a number that is not negative. Zero forbids the solution.</summary>
    /// <param name="name">Its name, which no other rule, table or factor has.</param>
    /// <param name="factor">The number, in the language of a rule.</param>
    /// <inheritdoc cref="Rule" path="/exception"/>
    public void Factor(string name, Expression<Func<Solution, double>> factor) =>
        _statements.AddFactor(NewRule(name, null).Name, Reader.Read(Open, Check.NotNull(factor), Reading.Strict, name));

    /// <summary>Adds a number to minimize, order by or bound. Later rules can read it.</summary>
    /// <param name="name">Its name, which no other objective or variable has.</param>
    /// <param name="value">The number, in the language of a rule.</param>
    /// <inheritdoc cref="Rule" path="/exception"/>
    public Objective<Solution> Objective(string name, Expression<Func<Solution, decimal>> value) =>
        AddObjective(name, value);

    /// <inheritdoc cref="Objective(string, Expression{Func{Solution, decimal}})"/>
    public Objective<Solution> Objective(string name, Expression<Func<Solution, long>> value) =>
        AddObjective(name, value);

    /// <inheritdoc cref="Objective(string, Expression{Func{Solution, decimal}})"/>
    public Objective<Solution> Objective(string name, Expression<Func<Solution, double>> value) =>
        AddObjective(name, value);

    private RuleDefinition NewRule(string name, string? message)
    {
        _ = Open;
        _statements.CheckNew(Check.NotBlank(name));
        return new RuleDefinition(name, message);
    }

    private Variable<Solution> Own(Variable<Solution> variable) =>
        (Variable<Solution>)Open.Own(Check.NotNull(variable));

    private Objective<Solution> AddObjective(string name, LambdaExpression value)
    {
        Open.CheckNew(Check.NotBlank(name));
        Node node = Reader.Read(_draft, Check.NotNull(value), Reading.Strict, name);
        _statements.AddObjective(name, node);
        return _draft.Add(new CalculatedObjective(name, node));
    }

    private void AddTable(RuleDefinition rule, string text)
    {
        try
        {
            IEnumerable<Column> columns = Enumerable
                .Range(0, _draft.Model.Variables.Count)
                .Select(index => new VariableColumn(_draft.VariableAt(index)));
            _statements.AddTable(rule, new TableReader(columns, default).Read(text));
        }
        catch (TableException fault)
        {
            throw new ModelFileException(rule.Name, fault.Line, fault.Message);
        }
    }
}
