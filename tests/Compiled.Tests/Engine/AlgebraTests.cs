using System.Globalization;
using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Compiler;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Tests.Engine;

/// <summary>The algebra as a translator at run time uses it, with no generator.</summary>
public class AlgebraTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_arithmetic_holds_and_fails_where_it_would_on_numbers(bool isUnbounded) =>
        Seeded.Check(Seeded.Costly(450), random =>
            DeepStack.Run(() => new Trial(random, isUnbounded ? NumberKind.Unbounded : NumberKind.Int32).Check())
        );

    private sealed record Number(Term Term, Func<int[], BigInteger> Value);

    private sealed class Trial
    {
        private const int Least = -3;
        private const int Size = 7;

        private readonly Random _random;
        private readonly NumberKind _kind;
        private readonly ModelBuilder _builder = new();
        private readonly RecordingHost _host;
        private readonly Algebra _algebra;
        private readonly Number[] _variables;

        public Trial(Random random, NumberKind kind)
        {
            (_random, _kind, _host) = (random, kind, new RecordingHost(_builder.Circuit));
            _algebra = new Algebra(_builder.Circuit, StepBudget.ForRules(default), _host);
            _variables = [.. Enumerable.Range(0, 3).Select(AddVariable)];
        }

        public bool Check()
        {
            (Number left, Number right) = (Make(2), Make(1));
            int isLess = _algebra.Compare(Operator.LessThan, left.Term, right.Term);
            _builder.AddRule(new RuleDefinition("r", null), _builder.Circuit.And(Circuit.Not(_host.Fails), isLess));
            var model = new CompiledModel(Planner.Run(_builder.Model, new PlannerOptions(), default).Plan, []);
            Assert.Equal(
                Seeded.Product(_variables.Select(_ => Enumerable.Range(Least, Size))).Count(Holds),
                model.All.Count()
            );
            return true;

            bool Holds(int[] values)
            {
                try
                {
                    return left.Value(values) < right.Value(values);
                }
                catch (Exception failure) when (failure is ArithmeticException or IndexOutOfRangeException)
                {
                    return false;
                }
            }
        }

        private Number AddVariable(int index)
        {
            NumberSet range = NumberSet.Of(Least, Least + Size - 1);
            var layout = new BitLayout(range, hasNull: false);
            if (index == 0 && _random.OneIn(2))
            {
                int wide = _builder.AddWideVariable("wide", _builder.AddDomain([]), layout.Patterns);
                return new Number(Algebra.Variable(_builder.FormulasOf(wide), layout), values => values[index]);
            }

            int domain = _builder.AddDomain([
                .. range.List().Select(value => value.ToString(CultureInfo.InvariantCulture)),
            ]);
            int[] formulas = _builder.FormulasOf(_builder.AddVariable($"v{index}", domain));
            return new Number(Algebra.Variable(formulas, [.. range.List()]), values => values[index]);
        }

        private Number Make(int depth)
        {
            if (depth == 0)
            {
                int constant = _random.Pick(-2, 0, 1, 2, 5, 1 << 30);
                return _random.OneIn(3)
                    ? new Number(Algebra.Constant(constant), _ => constant)
                    : _random.Pick(_variables);
            }

            (Number left, Number right) = (Make(depth - 1), Make(_random.Next(depth)));
            Number index = _random.Pick(_variables);
            return _random.Next(9) switch
            {
                0 => Apply(Operator.Add, BigInteger.Add),
                1 => Apply(Operator.Subtract, BigInteger.Subtract),
                2 => Apply(Operator.Multiply, BigInteger.Multiply),
                3 => Apply(Operator.Divide, BigInteger.Divide),
                4 => Apply(Operator.Remainder, (one, other) => one - (Fit(one / other) * other)),
                5 => Of(_algebra.Extreme(left.Term, right.Term, isMax: true), BigInteger.Max),
                6 => Of(_algebra.Abs(left.Term, _kind), (one, _) => BigInteger.Abs(one)),
                7 => Of(_algebra.Negate(left.Term, _kind), (one, _) => -one),
                _ => new Number(_algebra.At([left.Term, right.Term, left.Term], index.Term), values =>
                    new[] { left.Value(values), right.Value(values), left.Value(values) }[(int)index.Value(values)]
                ),
            };

            Number Apply(Operator operation, Func<BigInteger, BigInteger, BigInteger> function) =>
                Of(_algebra.Apply(operation, left.Term, right.Term, _kind), function);

            Number Of(Term term, Func<BigInteger, BigInteger, BigInteger> function) =>
                new(term, values => Fit(function(left.Value(values), right.Value(values))));
        }

        private BigInteger Fit(BigInteger number) => _kind == NumberKind.Int32 ? (int)number : number;
    }
}
