using System.Collections.Immutable;
using Compiled.Compiler.Formulas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Control flow. Each branch runs on its own copy of the state, the copies are merged where they meet, and loops are unrolled.</summary>
internal sealed class Statements(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    private Frame Frame => evaluator.Frame;

    public void Run(IOperation? statement)
    {
        if (statement is not null && !Frame.State.HasEnded)
        {
            IOperation outer = evaluator.Enter(statement);
            Dispatch(statement);
            evaluator.Leave(outer);
        }
    }

    private void Dispatch(IOperation statement)
    {
        switch (statement)
        {
            case IBlockOperation or IVariableDeclarationGroupOperation or IVariableDeclarationOperation:
                RunAll(statement.ChildOperations);
                break;
            case IVariableDeclaratorOperation declarator:
                evaluator.Assignments.Declare(declarator);
                break;
            case IExpressionStatementOperation expression:
                evaluator.Assignments.Run(expression.Operation);
                break;
            case IReturnOperation { Kind: OperationKind.Return, ReturnedValue: { } result }:
                End(evaluator.Evaluate(result));
                break;
            case IThrowOperation:
                End(evaluator.Evaluate(statement));
                break;
            case IConditionalOperation branch:
                If(evaluator.Test(branch.Condition), () => Run(branch.WhenTrue), () => Run(branch.WhenFalse));
                break;
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump:
                Jump(jump.Target);
                break;
            case ISwitchOperation choice:
                Meet(choice.ExitLabel, () => Switch(choice));
                break;
            case ILoopOperation loop:
                Meet(loop.ExitLabel, () => Loop(loop));
                break;
            case IEmptyOperation or ILocalFunctionOperation:
                break;
            default:
                throw evaluator.Unsupported(statement is IInvalidOperation
                    ? "It does not compile. Mend it first."
                    : "A rule's statements are declarations, assignments, if, switch, loops, break, continue and return.");
        }
    }

    private void RunAll(IEnumerable<IOperation> statements)
    {
        foreach (IOperation statement in statements)
        {
            Run(statement);
        }
    }

    private void End(Value result)
    {
        Frame.Returns.Add((Frame.State.Path, result));
        Frame.State = Frame.State with { HasEnded = true };
    }

    private void Jump(ILabelSymbol label)
    {
        Frame.Jumps[label].Add(Frame.State);
        Frame.State = Frame.State with { Path = Circuit.False, HasEnded = true };
    }

    private void If(int condition, Action then, Action otherwise)
    {
        if (condition is Circuit.True or Circuit.False)
        {
            (condition == Circuit.True ? then : otherwise)();
            return;
        }

        (State before, int jumps) = (Frame.State, Frame.PendingJumps);
        State first = RunFrom(before, condition, then);
        Join([(condition, first), (Circuit.True, RunFrom(before, Circuit.Not(condition), otherwise))], before, jumps);
    }

    private State RunFrom(State start, int condition, Action branch)
    {
        int path = Circuit.And(start.Path, condition);
        Frame.State = start with { Path = path, HasEnded = path == Circuit.False };
        if (path != Circuit.False)
        {
            branch();
        }

        return Frame.State;
    }

    // Runs code, and then takes back in the states that jumped to a label at its end.
    private void Meet(ILabelSymbol label, Action body)
    {
        (State before, int jumps) = (Frame.State, Frame.PendingJumps);
        List<State> arrived = Frame.Jumps[label] = [];
        body();
        Frame.Jumps.Remove(label);
        if (arrived.Count > 0)
        {
            Join([.. arrived.Append(Frame.State).Select(state => (state.Path, state))], before, jumps);
        }
    }

    // The path is what it was before, unless some state has jumped further out in between.
    private void Join(List<(int Condition, State State)> incoming, State before, int jumpsBefore)
    {
        int path = Frame.PendingJumps == jumpsBefore ? before.Path : Circuit.Any(incoming.Select(entry => entry.State.Path));
        List<(int Condition, State State)> live = incoming.FindAll(entry => !entry.State.HasEnded);
        ImmutableDictionary<ISymbol, Value> locals = live.Count == 0 ? before.Locals : live[0].State.Locals;

        // In a fixed order, since the order in which formulas are made decides the plan's bytes.
        foreach (ISymbol local in live.Skip(1).SelectMany(entry => entry.State.Locals.Keys).Distinct(SymbolEqualityComparer.Default).OrderBy(PlaceOf))
        {
            List<(int, Value)> values = live.ConvertAll(entry => (entry.Condition, entry.State.Locals.GetValueOrDefault(local) ?? Cases.None));
            locals = locals.SetItem(local, evaluator.Merging.MergeFirst(values));
        }

        Frame.State = new State(path, locals, HasEnded: live.Count == 0);
    }

    private static (int, string) PlaceOf(ISymbol local) => (local.Locations.FirstOrDefault()?.SourceSpan.Start ?? 0, local.Name);

    private void Switch(ISwitchOperation operation)
    {
        Value value = evaluator.Evaluate(operation.Value);
        int rest = Circuit.True;
        foreach (ISwitchCaseOperation section in operation.Cases.OrderBy(IsDefault))
        {
            // Every section ends in a jump or a return, so only the state that did not match goes on.
            int match = IsDefault(section) ? Circuit.True : section.Clauses.Aggregate(Circuit.False, (any, clause) => Circuit.Or(any, Match(clause, value, rest, any)));
            if (!Frame.State.HasEnded)
            {
                If(match, () => RunAll(section.Body), () => { });
            }

            rest = Circuit.And(rest, Circuit.Not(match));
        }

        static bool IsDefault(ISwitchCaseOperation section) => section.Clauses.Any(clause => clause.CaseKind == CaseKind.Default);
    }

    private int Match(ICaseClauseOperation clause, Value value, int rest, int earlier) => clause is IPatternCaseClauseOperation pattern
        ? evaluator.Patterns.MatchWhen(pattern.Pattern, pattern.Guard, value, Circuit.And(rest, Circuit.Not(earlier)))
        : evaluator.Comparisons.Compare(BinaryOperatorKind.Equals, value, evaluator.Evaluate(((ISingleValueCaseClauseOperation)clause).Value));

    private void Loop(ILoopOperation loop)
    {
        if (loop is IForEachLoopOperation each)
        {
            ForEach(each);
            return;
        }

        (IOperation? condition, IEnumerable<IOperation> steps, bool isTestedFirst) = loop switch
        {
            IForLoopOperation counted => (counted.Condition, counted.AtLoopBottom, true),
            _ => (((IWhileLoopOperation)loop).Condition, Enumerable.Empty<IOperation>(), ((IWhileLoopOperation)loop).ConditionIsTop),
        };
        RunAll((loop as IForLoopOperation)?.Before ?? Enumerable.Empty<IOperation>());
        for (; !Frame.State.HasEnded; isTestedFirst = true)
        {
            if (isTestedFirst && condition is not null)
            {
                If(evaluator.Test(condition), () => { }, () => Jump(loop.ExitLabel));
            }

            Meet(loop.ContinueLabel, () => Run(loop.Body));
            RunAll(steps);
            evaluator.Spend(1 + Frame.Jumps[loop.ExitLabel].Count);
        }
    }

    private void ForEach(IForEachLoopOperation loop)
    {
        IOperation source = loop.Collection is IConversionOperation { IsImplicit: true } widened ? widened.Operand : loop.Collection;
        ITypeSymbol? elementType = Collections.ElementTypeOf(source.Type);
        using IEnumerator<Element> elements = evaluator.Collections.ElementsOf(evaluator.Evaluate(source)).GetEnumerator();
        while (!Frame.State.HasEnded && elements.MoveNext())
        {
            Element element = elements.Current;
            If(element.Guard, RunBody, () => { });

            void RunBody()
            {
                evaluator.Assignments.Store(loop.LoopControlVariable, element.Value, elementType);
                Meet(loop.ContinueLabel, () => Run(loop.Body));
            }
        }
    }
}
