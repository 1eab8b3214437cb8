using Compiled.Compiler.Formulas;
using Compiled.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>
/// Runs a rule's C# on all assignments at once: each expression evaluates to a function of the variables. This class
/// holds the state of the run and hands each construct to its family. What no family knows is an error, never a guess.
/// </summary>
internal sealed class Evaluator
{
    private const long MostSteps = 3_000_000;
    private const int MostDepth = 40_000;

    private readonly CancellationToken _cancellation;
    private readonly List<int> _guards = [];
    private long _steps;
    private int _depth;

    public Evaluator(Compilation compilation, Circuit circuit, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        Circuit = circuit;
        Merging = new Merging(this);
        Arithmetic = new Arithmetic(this);
        Comparisons = new Comparisons(this);
        Operators = new Operators(this);
        Patterns = new Patterns(this);
        Statements = new Statements(this);
        Assignments = new Assignments(this);
        Members = new Members(this, compilation);
        Collections = new Collections(this);
        Linq = new Linq(this);
        Library = new Library(this);
    }

    public Circuit Circuit { get; }

    public Merging Merging { get; }

    public Arithmetic Arithmetic { get; }

    public Comparisons Comparisons { get; }

    public Operators Operators { get; }

    public Patterns Patterns { get; }

    public Statements Statements { get; }

    public Assignments Assignments { get; }

    public Members Members { get; }

    public Collections Collections { get; }

    public Linq Linq { get; }

    public Library Library { get; }

    /// <summary>The calls under way, outermost first.</summary>
    public List<Frame> Frames { get; } = [];

    public Frame Frame => Frames[^1];

    /// <summary>The places where the code would throw or overflow, each with the assignments under which it would.</summary>
    public List<Hazard> Hazards { get; } = [];

    /// <summary>The innermost operation being evaluated, for errors.</summary>
    public IOperation Current { get; private set; } = null!;

    /// <summary>Whether doubles may be regrouped, as an objective's may.</summary>
    public bool MayRound { get; private set; }

    /// <summary>Translates one rule, factor or objective, with a budget of its own.</summary>
    public Value Translate(IMethodSymbol member, Instance receiver, bool mayRound)
    {
        (_steps, _depth, MayRound) = (0, 0, mayRound);
        _guards.Clear();
        Frames.Clear();
        return Members.Run(new Function(member, null, receiver, new Frame(null)), []);
    }

    public Value Evaluate(IOperation operation)
    {
        if (operation.ConstantValue is { HasValue: true } constant)
        {
            return constant.Value is bool truth ? new Truth(truth ? Circuit.True : Circuit.False) : Cases.Of(Constants.From(constant.Value));
        }

        IOperation outer = Enter(operation);
        Value value = Dispatch(operation);
        Leave(outer);
        return value;
    }

    /// <summary>Makes an operation the current one, and returns the one to give to <see cref="Leave"/>.</summary>
    public IOperation Enter(IOperation operation)
    {
        IOperation outer = Current;
        Current = operation;
        Spend(1);
        return ++_depth <= MostDepth ? outer : throw new TooComplexException($"it is nested more than {MostDepth} levels deep");
    }

    public void Leave(IOperation outer)
    {
        _depth--;
        Current = outer ?? Current;
    }

    public void Spend(long steps)
    {
        _cancellation.ThrowIfCancellationRequested();
        if ((_steps += steps) > MostSteps)
        {
            throw new TooComplexException($"unrolling it takes more than {MostSteps} steps");
        }
    }

    public int Test(IOperation condition) => FormulaOf(Evaluate(condition));

    /// <summary>When a <c>bool</c> or <c>bool?</c> is true.</summary>
    public int FormulaOf(Value value) => value is Truth truth ? truth.Formula : When(value, constant => constant is true);

    /// <summary>When a value is one of the constants that pass a test.</summary>
    public int When(Value value, Func<object?, bool> test)
    {
        Case[] items = Arithmetic.List(value).Items;
        Case[] passed = Array.FindAll(items, item => test(item.Constant));
        return 2 * passed.Length <= items.Length
            ? Circuit.Any(passed.Select(item => item.Guard))
            : Circuit.Not(Circuit.Any(items.Where(item => !test(item.Constant)).Select(item => item.Guard)));
    }

    /// <summary>Evaluates code that C# reaches only when a condition holds, and not at all if it never does.</summary>
    public Value Under(int condition, Func<Value> evaluate)
    {
        if (condition == Circuit.False)
        {
            return Cases.None;
        }

        _guards.Add(condition);
        Value value = evaluate();
        _guards.RemoveAt(_guards.Count - 1);
        return value;
    }

    /// <summary>Notes that the current operation fails if it is reached while a condition holds.</summary>
    public Value Fail(int condition, string how)
    {
        if (condition != Circuit.False)
        {
            IEnumerable<int> reached = Frames.SelectMany(frame => frame.Returns.Select(earlier => Circuit.Not(earlier.Path)).Append(frame.State.Path));
            Spend(_guards.Count + Frames.Sum(frame => frame.Returns.Count));
            Hazards.Add(new Hazard(Circuit.And(Circuit.All(_guards.Concat(reached)), condition), Current, how));
        }

        return Cases.None;
    }

    /// <summary>The error for the current operation, with what to write instead.</summary>
    public ProblemException Unsupported(string advice) => new(Problems.Unsupported, Current, $"{Quote(Current)} cannot be translated. {advice}");

    /// <summary>An operation's code, shortened to fit a message.</summary>
    public static string Quote(IOperation operation)
    {
        const int Longest = 60;
        string text = string.Join(" ", operation.Syntax.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return $"'{(text.Length > Longest ? text.Substring(0, Longest) + "..." : text)}'";
    }

    private Value Dispatch(IOperation operation) => operation switch
    {
        IInvalidOperation or { Type.TypeKind: TypeKind.Error } => throw Unsupported("It does not compile, or it uses a member that is generated. Mend it first."),
        IParenthesizedOperation parentheses => Evaluate(parentheses.Operand),
        ITranslatedQueryOperation query => Evaluate(query.Operation),
        IUnaryOperation unary => Operators.Unary(unary),
        IBinaryOperation binary => Operators.Binary(binary),
        ITupleBinaryOperation tuples => Operators.CompareTuples(tuples),
        IConditionalOperation choice => Operators.Conditional(choice),
        ICoalesceOperation coalesce => Operators.Coalesce(coalesce),
        IConversionOperation conversion => Operators.Convert(conversion),
        IDefaultValueOperation => Operators.DefaultOf(operation.Type),
        IIsPatternOperation test => new Truth(Patterns.Match(test.Pattern, Evaluate(test.Value))),
        ISwitchExpressionOperation choice => Patterns.Switch(choice),
        IThrowOperation => Fail(Circuit.True, "be reached, and throw"),
        ILocalReferenceOperation local => Assignments.Read(local.Local),
        IParameterReferenceOperation parameter => Assignments.Read(parameter.Parameter),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => Frame.Receiver!,
        IPropertyReferenceOperation property => Members.ReadProperty(property),
        IFieldReferenceOperation field => Members.ReadField(field),
        IInvocationOperation call => Members.Call(call),
        IDelegateCreationOperation function => Members.MakeFunction(function.Target),
        ITupleOperation tuple => new Items([.. tuple.Elements.Select(Evaluate)]),
        IArrayCreationOperation array => Collections.Create(array),
        IArrayElementReferenceOperation element => Collections.Index(element),
        { Syntax: CollectionExpressionSyntax } => Collections.Collect(operation),
        IAssignmentOperation or IIncrementOrDecrementOperation => throw Unsupported("Make the assignment a statement of its own."),
        IObjectCreationOperation or IAnonymousObjectCreationOperation => throw Unsupported("A rule cannot create objects. Use a tuple or an array."),
        _ => throw Unsupported("Write it with operators, patterns, switches, locals, loops, LINQ, helper methods and the Logic class."),
    };
}
