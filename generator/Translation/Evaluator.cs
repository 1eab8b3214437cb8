using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>
/// Runs a rule's C# on all assignments at once: each expression evaluates to a function of the variables. This class
/// holds the state of the run and hands each construct to its family. A family accepts only what it has identified:
/// the symbol, the conversion and the target of the call. Anything else is an error, never a guess.
/// </summary>
internal sealed class Evaluator : ITermHost
{
    private const int MostDepth = 40_000;

    private readonly Widths _widths;
    private readonly Func<int, bool> _tryNarrow;
    private List<int> _guards = [];
    private int _depth;

    public Evaluator(
        Sources sources,
        ModelBuilder builder,
        Widths widths,
        Func<int, bool> tryNarrow,
        CancellationToken cancellation
    )
    {
        (_widths, _tryNarrow) = (widths, tryNarrow);
        Sources = sources;
        Circuit = builder.Circuit;
        Budget = StepBudget.ForRules(cancellation);
        Algebra = new Algebra(Circuit, Budget, this);
        Types = new Types(this);
        Choices = new Choices(this);
        LoopState = new LoopState(this, widths);
        Conversions = new Conversions(this);
        Operators = new Operators(this);
        Patterns = new Patterns(this);
        Statements = new Statements(this);
        Assignments = new Assignments(this);
        Members = new Members(this);
        Calls = new Calls(this);
        Statics = new Statics(this);
        Collections = new Collections(this);
        Linq = new Linq(this);
        Library = new Library(this);
        Alternatives = new Alternatives(this);
        Heap = new Heap(this);
        Objects = new Objects(this);
        Equality = new Equality(this);
        Positions = new Positions(this);
        Keys = new Keys(this);
        Stores = new Stores(this);
        Folds = new Folds(this);
        Grouping = new Grouping(this);
        Sorting = new Sorting(this);
        Texts = new Texts(this);
        Pure = new PureMethods(this);
        Recursion = new Recursion(this, widths, builder.Givens);
    }

    public Sources Sources { get; }

    public Circuit Circuit { get; }

    public StepBudget Budget { get; }

    public Algebra Algebra { get; }

    public Types Types { get; }

    public Choices Choices { get; }

    public LoopState LoopState { get; }

    public Conversions Conversions { get; }

    public Operators Operators { get; }

    public Patterns Patterns { get; }

    public Statements Statements { get; }

    public Assignments Assignments { get; }

    public Members Members { get; }

    public Calls Calls { get; }

    public Statics Statics { get; }

    public Collections Collections { get; }

    public Linq Linq { get; }

    public Library Library { get; }

    public Alternatives Alternatives { get; }

    public Heap Heap { get; }

    public Objects Objects { get; }

    public Equality Equality { get; }

    public Positions Positions { get; }

    public Keys Keys { get; }

    public Stores Stores { get; }

    public Folds Folds { get; }

    public Grouping Grouping { get; }

    public Sorting Sorting { get; }

    public Texts Texts { get; }

    public Recursion Recursion { get; }

    public PureMethods Pure { get; }

    /// <summary>Whether each event is taken to be null, as a new object's are. A rule cannot read one.</summary>
    public bool HasNoListeners { get; init; }

    /// <summary>The calls under way, outermost first.</summary>
    public List<Frame> Frames { get; private set; } = [];

    public Frame Frame => Frames[^1];

    /// <summary>
    /// The places where the code would throw or overflow, each with the assignments under which it would.
    /// </summary>
    public List<Hazard> Hazards { get; } = [];

    /// <summary>How many conditions of expressions are in force.</summary>
    public int GuardCount => _guards.Count;

    /// <summary>What the member being translated has met.</summary>
    public Footprint Footprint { get; set; } = new();

    /// <summary>How many <c>for</c>, <c>while</c> and <c>do</c> loops are under way.</summary>
    public int OpenLoops { get; set; }

    /// <summary>The innermost operation being evaluated, for errors.</summary>
    public IOperation Current { get; private set; } = null!;

    /// <summary>An operation's code, shortened to fit a message.</summary>
    public static string Quote(IOperation operation)
    {
        const int Longest = 60;
        string text = string.Join(
            " ",
            operation.Syntax.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        );
        return $"'{(text.Length > Longest ? text.Substring(0, Longest) + "..." : text)}'";
    }

    /// <summary>Starts on the next rule, which has a budget of its own.</summary>
    public void Start()
    {
        Budget.StartRule();
        (_depth, OpenLoops, Footprint) = (0, 0, new Footprint());
        (_guards, Frames) = ([], [new Frame(Types.NoArguments)]);
        Heap.Freeze(0);
    }

    /// <summary>Translates one rule, factor or objective.</summary>
    public Term Translate(IMethodSymbol member, Instance receiver, int isThere)
    {
        Start();
        return Under(isThere, () => Calls.Run(Calls.BindExactly(member, receiver, []), []));
    }

    public Term Evaluate(IOperation operation)
    {
        if (operation.ConstantValue is { HasValue: true } constant)
        {
            return Algebra.Constant(constant.Value);
        }

        IOperation outer = Enter(operation);
        Term value = Dispatch(operation);
        Leave(outer);
        return value is Unknown unknown ? throw unknown.Problem : value;
    }

    /// <summary>The same, with an error as a value.</summary>
    public Term Attempt(IOperation operation)
    {
        (int guards, int frames, int depth, int loops, IOperation current, Footprint footprint) = (
            _guards.Count,
            Frames.Count,
            _depth,
            OpenLoops,
            Current,
            Footprint
        );
        try
        {
            return Evaluate(operation);
        }
        catch (ProblemException problem)
        {
            _guards.RemoveRange(guards, _guards.Count - guards);
            Frames.Skip(frames).ToList().ForEach(frame => frame.IsRunning = false);
            Frames.RemoveRange(frames, Frames.Count - frames);
            (_depth, OpenLoops, Current, Footprint) = (depth, loops, current, footprint);
            return new Unknown(problem);
        }
    }

    /// <summary>Evaluates code that reaches a value without naming it, as an initializer and a <c>?.</c> do.</summary>
    public Term WithImplicit(Term target, Func<Term> evaluate)
    {
        (Frame frame, Term? outer) = (Frame, Frame.Implicit);
        frame.Implicit = target;
        try
        {
            return evaluate();
        }
        finally
        {
            frame.Implicit = outer;
        }
    }

    /// <summary>
    /// The conditions of the expressions that are being evaluated in a frame, and in those that it has called.
    /// </summary>
    public IEnumerable<int> GuardsIn(Frame frame) =>
        Enumerable.Range(frame.OuterGuards, _guards.Count - frame.OuterGuards).Select(at => _guards[at]);

    /// <summary>All that has to hold for the code to get from the start of a frame to here.</summary>
    public IEnumerable<int> ConditionsFrom(Frame first)
    {
        Budget.Spend(
            _guards.Count
                - first.OuterGuards
                + Frames.SkipWhile(frame => frame != first).Sum(frame => frame.Returns.Count)
        );
        Budget.Scan(Frames.Count);
        return GuardsIn(first)
            .Concat(
                Frames
                    .SkipWhile(frame => frame != first)
                    .SelectMany(frame =>
                        frame.Returns.Select(earlier => Circuit.Not(earlier.Path)).Append(frame.State.Path)
                    )
            );
    }

    /// <summary>Makes an operation the current one, and returns the one to give to <see cref="Leave"/>.</summary>
    public IOperation Enter(IOperation operation)
    {
        IOperation outer = Current;
        Current = operation;
        Budget.Spend(1);
        return ++_depth <= MostDepth
            ? outer
            : throw new TooComplexException($"it is nested more than {MostDepth} levels deep");
    }

    public void Leave(IOperation outer)
    {
        _depth--;
        Current = outer ?? Current;
    }

    public int Test(IOperation condition) => Algebra.FormulaOf(Evaluate(condition));

    /// <summary>Evaluates code that C# reaches only when a condition holds, and not at all if it never does.</summary>
    public Term Under(int condition, Func<Term> evaluate)
    {
        if (condition == Circuit.False)
        {
            return Cases.None;
        }

        _guards.Add(condition);
        Term value = evaluate();
        _guards.RemoveAt(_guards.Count - 1);
        return value;
    }

    /// <summary>When a condition holds and then a test, which C# reaches only in that case.</summary>
    public int AndThen(int condition, Func<int> test) =>
        Circuit.And(condition, Algebra.FormulaOf(Under(condition, () => new Truth(test()))));

    /// <summary>Evaluates code that runs whatever the conditions here are, such as a static initializer.</summary>
    public Term Apart(Frame frame, Func<Term> evaluate)
    {
        (List<int> guards, List<Frame> frames) = (_guards, Frames);
        (_guards, Frames) = ([], [frame]);
        try
        {
            return evaluate();
        }
        finally
        {
            (_guards, Frames) = (guards, frames);
        }
    }

    /// <summary>Notes that the current operation fails if it is reached while a condition holds.</summary>
    public Term Fail(int condition, string how)
    {
        if (condition != Circuit.False)
        {
            Hazards.Add(new Hazard(Circuit.And(Circuit.All(ConditionsFrom(Frames[0])), condition), Current, how));
        }

        return Cases.None;
    }

    /// <summary>The error for the current operation, with what to write instead.</summary>
    public ProblemException Unsupported(string advice) =>
        new(Problems.Unsupported, Current, $"{Quote(Current)} cannot be translated. {advice}");

    void ITermHost.Fail(int condition, string how) => Fail(condition, how);

    Exception ITermHost.Refuse(string advice) => Unsupported(advice);

    bool ITermHost.TryNarrow(int variable) => _tryNarrow(variable);

    void ITermHost.CountMore(bool isAllNeeded) => _widths.CountMore(isAllNeeded);

    private Term Dispatch(IOperation operation) =>
        operation switch
        {
            IInvalidOperation or { Type.TypeKind: TypeKind.Error } => throw Unsupported(
                "It does not compile, or it uses a member that is generated. Mend it first. "
                    + "An [ObservableProperty] has to be a partial property, and not a field."
            ),
            IParenthesizedOperation parentheses => Evaluate(parentheses.Operand),
            ITranslatedQueryOperation query => Evaluate(query.Operation),
            IUnaryOperation unary => Operators.Unary(unary),
            IBinaryOperation binary => Operators.Binary(binary),
            ITupleBinaryOperation tuples => Operators.CompareTuples(tuples),
            IConditionalOperation choice => Operators.Conditional(choice),
            ICoalesceOperation coalesce => Operators.Coalesce(coalesce),
            IConversionOperation conversion => Conversions.Convert(conversion),
            IDefaultValueOperation => Conversions.DefaultOf(operation.Type),
            IIsTypeOperation test => new Truth(
                Conversions.Test(Evaluate(test.ValueOperand), test.ValueOperand.Type, test.TypeOperand)
            ),
            IIsPatternOperation test => new Truth(Patterns.Match(test.Pattern, Evaluate(test.Value))),
            ISwitchExpressionOperation choice => Patterns.Switch(choice),
            IThrowOperation => Fail(Circuit.True, "be reached, and throw"),
            IConditionalAccessOperation access => Operators.AccessUnlessNull(access),
            IConditionalAccessInstanceOperation
            or IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver }
                when Frame.Implicit is { } target => target,
            IInterpolatedStringOperation text => Texts.Join(text.Parts),
            ILocalReferenceOperation local => Assignments.Read(local.Local),
            IParameterReferenceOperation parameter => Assignments.Read(parameter.Parameter),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }
                when Frame.Receiver is { } receiver => receiver,
            IPropertyReferenceOperation or IFieldReferenceOperation => Members.Read(
                (IMemberReferenceOperation)operation
            ),
            IEventReferenceOperation { Instance: not null } when HasNoListeners => Cases.Of(null),
            IInvocationOperation call => Calls.Call(call),
            IDelegateCreationOperation function => Calls.MakeFunction(function.Target),
            ITupleOperation tuple => new Parts([.. tuple.Elements.Select(Evaluate)]),
            IArrayCreationOperation array => Collections.Create(array),
            {
                Kind: OperationKind.None,
                Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax
            } => Collections.Allocate(operation),
            IArrayElementReferenceOperation { Indices: [var index] } element => Positions.Read(
                Evaluate(element.ArrayReference),
                index,
                Types.Actual(element.Type)
            ),
            IArrayElementReferenceOperation element => Positions.At(
                Evaluate(element.ArrayReference),
                [.. element.Indices.Select(Evaluate)]
            ),
            IImplicitIndexerReferenceOperation element
                when Types.NameOf(element.IndexerSymbol.ContainingType) is not null => Positions.Read(
                Evaluate(element.Instance),
                element.Argument,
                Types.Actual(element.Type)
            ),
            _ when Collections.IsCollectionExpression(operation) => Collections.Collect(operation),
            IAssignmentOperation or IIncrementOrDecrementOperation => Assignments.Run(operation),
            IObjectCreationOperation creation => Objects.Create(creation),
            IWithOperation copy => Objects.Copy(copy),
            IAnonymousObjectCreationOperation anonymous => new Parts([
                .. anonymous.Initializers.Select(part => Evaluate((part as ISimpleAssignmentOperation)?.Value ?? part)),
            ])
            {
                IsTuple = false,
            },
            _ => throw Unsupported(
                "Write it with operators, patterns, switches, locals, loops, LINQ, helper methods and the Logic class."
            ),
        };
}
