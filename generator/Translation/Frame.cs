using System.Collections.Immutable;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>One life of a local or a parameter. Each time round a loop, a declaration starts another.</summary>
internal sealed class Slot(long declaredAt)
{
    public long DeclaredAt { get; } = declaredAt;

    /// <summary>When it was last assigned, on any path.</summary>
    public long WrittenAt { get; set; } = declaredAt;
}

/// <summary>A variable's value on one path.</summary>
internal readonly record struct Local(Slot Slot, Term Value);

/// <summary>
/// Where a method has got to: under which conditions, with which locals, and whether control goes on from here.
/// </summary>
/// <param name="Path">
/// The conditions of the enclosing branches. Earlier returns are left out, since those win anyway.
/// </param>
/// <param name="Locals">The parameters and locals.</param>
/// <param name="HasEnded">Whether a return, throw, break or continue has taken control away.</param>
internal sealed record State(int Path, ImmutableDictionary<ISymbol, Local> Locals, bool HasEnded = false);

/// <summary>The variables that a lambda or local function can see, as they were when it was made.</summary>
internal sealed class Closure(Frame origin)
{
    private readonly ImmutableDictionary<ISymbol, Local> _captured = origin.State.Locals;
    private readonly long _madeAt = origin.Clock;

    /// <summary>
    /// A captured variable's value now. Null if it was changed and has since gone out of scope, so that the paths to
    /// here are lost.
    /// </summary>
    public Term? Find(ISymbol variable)
    {
        bool wasThere = _captured.TryGetValue(variable, out Local then);
        if (wasThere && then.Slot.WrittenAt <= _madeAt)
        {
            return then.Value;
        }

        if (!origin.State.Locals.TryGetValue(variable, out Local now))
        {
            return wasThere ? null : origin.Closure?.Find(variable);
        }

        return origin.IsRunning && (!wasThere || now.Slot == then.Slot) ? now.Value : null;
    }
}

/// <summary>One call of a method, property, lambda or local function.</summary>
internal sealed class Frame(ImmutableDictionary<ISymbol, ITypeSymbol> typeArguments)
{
    private static readonly State Start = new(
        Circuit.True,
        ImmutableDictionary.Create<ISymbol, Local>(SymbolEqualityComparer.Default)
    );

    public ImmutableDictionary<ISymbol, ITypeSymbol> TypeArguments { get; } = typeArguments;

    public Instance? Receiver { get; init; }

    /// <summary>For a lambda or local function, where its captured variables are.</summary>
    public Closure? Closure { get; init; }

    /// <summary>What runs in it; null in the outermost.</summary>
    public IMethodSymbol? Method { get; init; }

    public Frame? Caller { get; init; }

    /// <summary>How many of the evaluator's guards its callers have.</summary>
    public int OuterGuards { get; init; }

    /// <summary>The object of the initializer or the <c>?.</c> that is being evaluated.</summary>
    public Term? Implicit { get; set; }

    public bool IsRunning { get; set; } = true;

    /// <summary>How many declarations and assignments have run.</summary>
    public long Clock { get; private set; }

    public State State { get; set; } = Start;

    /// <summary>The returns met so far. The first whose path holds gives the result.</summary>
    public List<(int Path, Term Value)> Returns { get; } = [];

    /// <summary>By the label of a loop or switch, the states that a break or continue has sent there.</summary>
    public Dictionary<ILabelSymbol, List<State>> Jumps { get; } = new(SymbolEqualityComparer.Default);

    public int PendingJumps => Jumps.Values.Sum(states => states.Count);

    public void Declare(ISymbol variable, Term value) => Put(variable, new Local(new Slot(++Clock), value));

    /// <summary>False if the variable is not this frame's own.</summary>
    public bool TryAssign(ISymbol variable, Term value)
    {
        if (!State.Locals.TryGetValue(variable, out Local local))
        {
            return false;
        }

        local.Slot.WrittenAt = ++Clock;
        Put(variable, local with { Value = value });
        return true;
    }

    /// <summary>Null if the variable's value is not known.</summary>
    public Term? Find(ISymbol variable) =>
        State.Locals.TryGetValue(variable, out Local own) ? own.Value : Closure?.Find(variable);

    private void Put(ISymbol variable, Local local) =>
        State = State with { Locals = State.Locals.SetItem(variable, local) };
}
