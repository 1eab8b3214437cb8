using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;

namespace Compiled.Modelling.Theories;

/// <summary>
/// A model as bytes: the first part of a stored plan. Equal models give equal bytes, so the generator also uses them
/// to tell whether it has to plan again.
/// </summary>
internal static class ModelFormat
{
    private const int IsHidden = 1;
    private const int IsAssumption = 2;
    private const int HasName = 1;
    private const int HasMessage = 2;

    public static byte[] Write(ModelDefinition model, CancellationToken cancellation = default)
    {
        var writer = new ByteWriter(cancellation);
        writer.Block(WriteTheory(model.Theory, cancellation));
        writer.List(model.Domains, names => writer.List(names, writer.Text));
        writer.Lists([.. model.Variables.Select(variable => variable.Literals)]);
        foreach (ModelVariable variable in model.Variables)
        {
            writer.Text(variable.Name);
            writer.Number(
                (variable.Domain << 2)
                    | (variable.IsHidden ? IsHidden : 0)
                    | (variable.Assumption is null ? 0 : IsAssumption)
            );
            if (variable.Assumption is { } probability)
            {
                writer.Double(probability);
            }
        }

        writer.List(model.Weights, weight =>
        {
            writer.Number(weight.Literal);
            writer.Double(weight.Weight.Fraction);
            writer.Signed(weight.Weight.Exponent);
        });
        writer.List(model.Objectives, objective =>
        {
            writer.Text(objective.Name);
            writer.Numbers(objective.Literals);
            writer.List(objective.Amounts, amount => writer.Block(amount.ToByteArray()));
            writer.Big(objective.Divisor);
            writer.Number(objective.IsRounded ? 1 : 0);
        });
        writer.List(
            [.. Enumerable.Range(0, model.Variables.Count).Where(index => model.Variables[index].Wide is not null)],
            index =>
            {
                WideCoding wide = model.Variables[index].Wide!;
                writer.Number(index);
                writer.Numbers(wide.Bits);
                writer.List(wide.Patterns.Intervals, interval =>
                {
                    writer.Big(interval.First);
                    writer.Big(interval.Last);
                });
            }
        );
        WriteHints(writer, model.Hints);
        return writer.ToArray();
    }

    public static ModelDefinition Read(ByteReader reader, int version = FormatVersion.Current)
    {
        ByteReader theory = reader.Section();
        var model = new ModelDefinition(() => ReadTheory(theory, version));
        model.Domains.Clear();
        model.Domains.AddRange(reader.List(() => reader.List(reader.Text)));
        foreach (int[] literals in reader.Lists())
        {
            string name = reader.Text();
            int flags = reader.Number();
            model.Variables.Add(
                new ModelVariable(name, flags >> 2, literals)
                {
                    IsHidden = (flags & IsHidden) != 0,
                    Assumption = (flags & IsAssumption) != 0 ? reader.Double() : null,
                }
            );
        }

        for (int count = reader.Number(); count > 0; count--)
        {
            model.Weights.Add(new LiteralWeight(reader.Number(), Scaled.From(reader.Double(), reader.Signed())));
        }

        for (int count = reader.Number(); count > 0; count--)
        {
            model.Objectives.Add(
                new ModelObjective(reader.Text(), reader.Numbers(), reader.List(() => new BigInteger(reader.Block())))
                {
                    Divisor = version < FormatVersion.FirstWithNumbers ? 0 : reader.Big(),
                    IsRounded = version >= FormatVersion.FirstWithNumbers && reader.Number() != 0,
                }
            );
        }

        for (int count = version < FormatVersion.FirstWithNumbers ? 0 : reader.Number(); count > 0; count--)
        {
            int index = reader.Number();
            var wide = new WideCoding(
                reader.Numbers(),
                NumberSet.Of(reader.List(() => new Interval(reader.Big(), reader.Big())))
            );
            model.Variables[index] = model.Variables[index] with { Wide = wide };
        }

        // Three empty lists, which nearly every model has, are not worth compiling their reader for.
        if (version >= FormatVersion.FirstWithNumbers && !reader.TrySkipZeros(3))
        {
            ReadHints(reader, model.Hints);
        }

        return model;
    }

    public static byte[] WriteTheory(Theory theory, CancellationToken cancellation)
    {
        var writer = new ByteWriter(cancellation);
        writer.Number(theory.Variables);
        int line = 0;
        writer.List(theory.Rules, rule =>
        {
            writer.Signed(
                ((long)(rule.Line - line) << 2)
                    | (long)(rule.IsNamed ? HasName : 0)
                    | (long)(rule.Message is null ? 0 : HasMessage)
            );
            line = rule.Line;
            if (rule.IsNamed)
            {
                writer.Text(rule.Name);
            }

            if (rule.Message is not null)
            {
                writer.Text(rule.Message);
            }
        });
        writer.Lists(theory.Clauses);
        writer.Numbers(theory.RuleOfClause.ToArray());
        writer.Lists(theory.Groups);
        writer.Numbers(theory.Hidden);
        writer.List(theory.Sums, sum =>
        {
            writer.Number(sum.Output);
            writer.List(sum.Terms, term =>
            {
                writer.Numbers(term.Literals);
                writer.List(term.Amounts, writer.Big);
            });
            writer.Big(sum.Lower);
            writer.Big(sum.Upper);
        });
        writer.Lists(theory.Words);
        writer.List(theory.Assertions, assertion =>
        {
            assertion.Constraint.Write(writer);
            writer.Number(assertion.Rule);
            writer.Number(assertion.Position);
        });
        return writer.ToArray();
    }

    public static Theory ReadTheory(ByteReader reader, int version)
    {
        var theory = new Theory { Variables = reader.Number() };
        int line = 0;
        theory.Rules.AddRange(
            reader.List(() =>
            {
                long flags = reader.Signed();
                line += (int)(flags >> 2);
                return new RuleDefinition(
                    (flags & HasName) != 0 ? reader.Text() : null,
                    (flags & HasMessage) != 0 ? reader.Text() : null,
                    line
                );
            })
        );
        theory.Clauses.AddRange(reader.Lists());
        theory.RuleOfClause.AddRange(reader.Numbers(), 0, theory.Clauses.Count);
        theory.Groups.AddRange(reader.Lists());
        theory.Hidden.AddRange(reader.Numbers());
        theory.Sums.AddRange(
            reader.List(() =>
                new BoundedSum(
                    reader.Number(),
                    reader.List(() => new Summand(reader.Numbers(), reader.List(reader.Big))),
                    reader.Big(),
                    reader.Big()
                )
            )
        );
        theory.Words.AddRange(version < FormatVersion.FirstWithNumbers ? [] : reader.Lists());
        for (int count = version < FormatVersion.FirstWithParts ? 0 : reader.Number(); count > 0; count--)
        {
            theory.Assertions.Add(new Assertion(WholeConstraint.Read(reader), reader.Number(), reader.Number()));
        }

        return theory;
    }

    private static void ReadHints(ByteReader reader, CoverHints hints)
    {
        hints.Groups.AddRange(reader.List(() => (reader.Numbers(), reader.Number())));
        hints.Strengths.AddRange(reader.List(() => (reader.Number(), reader.Number())));
        hints.Negatives.AddRange(reader.List(() => (reader.Number(), reader.Numbers())));
    }

    private static void WriteHints(ByteWriter writer, CoverHints hints)
    {
        writer.List(hints.Groups, group =>
        {
            writer.Numbers(group.Variables);
            writer.Number(group.Strength);
        });
        writer.List(hints.Strengths, own =>
        {
            writer.Number(own.Variable);
            writer.Number(own.Strength);
        });
        writer.List(hints.Negatives, negative =>
        {
            writer.Number(negative.Variable);
            writer.Numbers(negative.Codes);
        });
    }
}
