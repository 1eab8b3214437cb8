using System.Collections.Immutable;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>
/// Control flow. Each branch runs on its own copy of the state, the copies are merged where they meet, and loops are
/// unrolled.
/// </summary>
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

    /// <summary>Ends the method with a result, which has the values of any out parameters beside it.</summary>
    public void Return(Term result)
    {
        Term[] outputs =
        [
            .. Frame
                .Method!.Parameters.Where(parameter => parameter.RefKind == RefKind.Out)
                .Select(evaluator.Assignments.Read),
        ];
        End(outputs.Length == 0 || result.IsNone ? result : new Parts([result, .. outputs]));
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
                evaluator.Evaluate(expression.Operation);
                break;
            case IReturnOperation { Kind: OperationKind.Return } exit:
                Return(exit.ReturnedValue is { } result ? evaluator.Evaluate(result) : Term.Void);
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
                throw evaluator.Unsupported(
                    statement is IInvalidOperation
                        ? "It does not compile. Mend it first."
                        : "A rule's statements are declarations, assignments, if, switch, loops, break, "
                            + "continue and return."
                );
        }
    }

    private void RunAll(IEnumerable<IOperation> statements)
    {
        foreach (IOperation statement in statements)
        {
            Run(statement);
        }
    }

    private void End(Term result)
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
        int path =
            Frame.PendingJumps == jumpsBefore ? before.Path : Circuit.Any(incoming.Select(entry => entry.State.Path));
        List<(int Condition, State State)> live = incoming.FindAll(entry => !entry.State.HasEnded);
        Frame.State = new State(path, live.Count == 0 ? before.Locals : MergeLocals(live), HasEnded: live.Count == 0);
    }

    private ImmutableDictionary<ISymbol, Local> MergeLocals(List<(int Condition, State State)> live)
    {
        ImmutableDictionary<ISymbol, Local> locals = live[0].State.Locals;
        if (live.TrueForAll(entry => entry.State.Locals == locals))
        {
            return locals;
        }

        // In a fixed order, since the order in which formulas are made decides the plan's bytes.
        evaluator.Budget.Scan(4L * live.Sum(entry => entry.State.Locals.Count));
        IEnumerable<KeyValuePair<ISymbol, Local>> all = live.SelectMany(entry => entry.State.Locals)
            .OrderByDescending(local => local.Value.Slot.DeclaredAt);
        foreach (
            IGrouping<ISymbol, KeyValuePair<ISymbol, Local>> lives in all.GroupBy(
                    local => local.Key,
                    SymbolEqualityComparer.Default
                )
                .Reverse()
        )
        {
            // A variable whose lives differ between the paths is out of scope, or is a pattern's that only its latest
            // path can read.
            Slot slot = lives.First().Value.Slot;
            List<(int, Term)> values = live.ConvertAll(entry =>
                (entry.Condition, ValueIn(entry.State, lives.Key, slot))
            );
            locals = locals.SetItem(lives.Key, new Local(slot, evaluator.Choices.MergeFirst(values)));
        }

        return locals;

        static Term ValueIn(State state, ISymbol variable, Slot slot) =>
            state.Locals.TryGetValue(variable, out Local local) && local.Slot == slot ? local.Value : Cases.None;
    }

    // The labels are tried in order, wherever the default is. Then each section runs where one of its own was the first
    // to match.
    private void Switch(ISwitchOperation operation)
    {
        Term value = evaluator.Evaluate(operation.Value);
        foreach (ILocalSymbol local in operation.Locals)
        {
            Frame.Declare(local, Cases.None);
        }

        int rest = Circuit.True;
        List<(ISwitchCaseOperation Section, int Match)> sections = [];
        foreach (ISwitchCaseOperation section in operation.Cases)
        {
            int match = Circuit.False;
            foreach (
                ICaseClauseOperation clause in section.Clauses.Where(clause => clause.CaseKind != CaseKind.Default)
            )
            {
                match = Circuit.Or(match, Match(clause, value, Circuit.And(rest, Circuit.Not(match))));
            }

            sections.Add((section, match));
            rest = Circuit.And(rest, Circuit.Not(match));
        }

        // Every section ends in a jump or a return, so only the state that did not match goes on to the next.
        foreach ((ISwitchCaseOperation section, int match) in sections.TakeWhile(_ => !Frame.State.HasEnded))
        {
            bool hasDefault = section.Clauses.Any(clause => clause.CaseKind == CaseKind.Default);
            int runs =
                hasDefault && section == sections[^1].Section
                    ? Circuit.True
                    : Circuit.Or(match, hasDefault ? rest : Circuit.False);
            If(runs, () => RunAll(section.Body), () => { });
        }

        // What is left after a default has no assignment, though its formula may not show it.
        if (
            operation.Cases.Any(section => section.Clauses.Any(clause => clause.CaseKind == CaseKind.Default))
            && !Frame.State.HasEnded
        )
        {
            Frame.State = Frame.State with { Path = Circuit.False, HasEnded = true };
        }
    }

    private int Match(ICaseClauseOperation clause, Term value, int rest) =>
        clause switch
        {
            IPatternCaseClauseOperation pattern => evaluator.Patterns.MatchWhen(
                pattern.Pattern,
                pattern.Guard,
                value,
                rest
            ),
            ISingleValueCaseClauseOperation single => evaluator.Algebra.Compare(
                Operator.Equal,
                value,
                evaluator.Evaluate(single.Value)
            ),
            _ => throw evaluator.Unsupported("Use a constant or a pattern as the label."),
        };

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
            _ => (
                ((IWhileLoopOperation)loop).Condition,
                Enumerable.Empty<IOperation>(),
                ((IWhileLoopOperation)loop).ConditionIsTop
            ),
        };
        evaluator.Footprint.LoopsOnVariables |= condition?.ConstantValue.HasValue != false;
        RunAll((loop as IForLoopOperation)?.Before ?? Enumerable.Empty<IOperation>());
        evaluator.OpenLoops++;
        for (; !Frame.State.HasEnded; isTestedFirst = true)
        {
            evaluator.LoopState.Turn(RunTurn);
        }

        evaluator.OpenLoops--;

        void RunTurn()
        {
            if (isTestedFirst && condition is not null)
            {
                long compared = evaluator.Algebra.ComparisonsOnVariables;
                int goesOn = evaluator.Test(condition);
                evaluator.Footprint.LoopsOnVariables |= evaluator.Algebra.ComparisonsOnVariables > compared;
                If(goesOn, () => { }, () => Jump(loop.ExitLabel));
            }

            Meet(loop.ContinueLabel, () => Run(loop.Body));
            RunAll(steps);
            evaluator.Budget.Spend(1 + Frame.Jumps[loop.ExitLabel].Count);
        }
    }

    private void ForEach(IForEachLoopOperation loop)
    {
        (Term source, ITypeSymbol? elementType) = evaluator.Collections.SourceOf(loop.Collection);
        DeconstructionInfo? split = Assignments.InfoOf(loop);
        using IEnumerator<Element> elements = evaluator.Collections.ElementsOf(source).GetEnumerator();
        while (!Frame.State.HasEnded && elements.MoveNext())
        {
            Element element = elements.Current;
            evaluator.LoopState.Turn(() => If(element.Guard, RunBody, () => { }));

            void RunBody()
            {
                evaluator.Assignments.Store(loop.LoopControlVariable, element.Value, elementType, split);
                Meet(loop.ContinueLabel, () => Run(loop.Body));
            }
        }
    }
}
