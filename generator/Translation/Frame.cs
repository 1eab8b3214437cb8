using System.Collections.Immutable;
using Compiled.Compiler.Formulas;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>Where a method has got to: under which conditions, with which locals, and whether control goes on from here.</summary>
/// <param name="Path">The conditions of the enclosing branches. Earlier returns are left out, since those win anyway.</param>
/// <param name="Locals">The parameters and locals.</param>
/// <param name="HasEnded">Whether a return, throw, break or continue has taken control away.</param>
internal sealed record State(int Path, ImmutableDictionary<ISymbol, Value> Locals, bool HasEnded = false);

/// <summary>One call of a method, property, lambda or local function.</summary>
internal sealed class Frame(Instance? receiver)
{
    private static readonly State Start = new(Circuit.True, ImmutableDictionary.Create<ISymbol, Value>(SymbolEqualityComparer.Default));

    public Instance? Receiver { get; } = receiver;

    /// <summary>For a lambda or local function, where its captured variables are.</summary>
    public Function? Closure { get; init; }

    public State State { get; set; } = Start;

    /// <summary>The returns met so far. The first whose path holds gives the result.</summary>
    public List<(int Path, Value Value)> Returns { get; } = [];

    /// <summary>By the label of a loop or switch, the states that a break or continue has sent there.</summary>
    public Dictionary<ILabelSymbol, List<State>> Jumps { get; } = new(SymbolEqualityComparer.Default);

    public int PendingJumps => Jumps.Values.Sum(states => states.Count);

    public void Set(ISymbol variable, Value value) => State = State with { Locals = State.Locals.SetItem(variable, value) };

    /// <summary>A local's value; null if it is captured and has changed since the lambda was made.</summary>
    public Value? Find(ISymbol variable)
    {
        if (State.Locals.TryGetValue(variable, out Value? own))
        {
            return own;
        }

        Value? outer = Closure?.Origin.Find(variable);
        return Closure is not null && Closure.Captured.TryGetValue(variable, out Value? then) && then != outer ? null : outer;
    }
}
