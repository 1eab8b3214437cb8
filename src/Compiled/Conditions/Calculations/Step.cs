namespace Compiled.Conditions.Calculations;

/// <summary>What a <see cref="Node"/> does. Saved choices have these names, so none may change.</summary>
internal enum Step
{
    Constant,
    Variable,

    /// <summary>One of the model's own objectives.</summary>
    Objective,

    /// <summary>Its input, under a name.</summary>
    Named,

    /// <summary>Whether a variable has one of a set of codes.</summary>
    Is,

    /// <summary>The input whose set has a variable's code.</summary>
    ByValue,

    /// <summary>A key, and then pairs of a constant and what it gives.</summary>
    ByKey,

    /// <summary>What throws.</summary>
    Failure,
    Not,

    /// <summary>A chain of <c>&amp;&amp;</c>.</summary>
    All,

    /// <summary>A chain of <c>||</c>.</summary>
    Any,
    Binary,
    Negate,
    Invert,
    Convert,

    /// <summary>The operator <c>?:</c>.</summary>
    Choose,

    /// <summary>The operator <c>??</c>.</summary>
    Otherwise,
    IsNull,

    /// <summary>Its input, which throws if it is null.</summary>
    Require,
    Sum,

    /// <summary>One of <see cref="Functions"/>.</summary>
    Function,

    /// <summary>Pairs of whether an element is there, and the element.</summary>
    AllDifferent,
}
