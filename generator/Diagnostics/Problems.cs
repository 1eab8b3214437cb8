using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Diagnostics;

/// <summary>
/// Every diagnostic. Each message is written whole where it is raised, so that it can say what to do there.
/// </summary>
internal static class Problems
{
    public static readonly DiagnosticDescriptor UnusableType = Error("CMP001", "The type cannot be a model");
    public static readonly DiagnosticDescriptor MemberClash = Error("CMP002", "A member's name is taken");
    public static readonly DiagnosticDescriptor CannotConstruct = Error("CMP003", "A solution cannot be constructed");
    public static readonly DiagnosticDescriptor BadVariable = Error("CMP004", "The property cannot be a variable");
    public static readonly DiagnosticDescriptor BadSignature = Error(
        "CMP005",
        "The member cannot be a rule, factor or objective"
    );
    public static readonly DiagnosticDescriptor Unsupported = Error("CMP006", "The code cannot be translated");
    public static readonly DiagnosticDescriptor NotAVariable = Error(
        "CMP007",
        "A rule reads something that is not in the model"
    );
    public static readonly DiagnosticDescriptor CanFail = Error("CMP008", "A rule can throw or overflow");
    public static readonly DiagnosticDescriptor TooComplex = Error("CMP009", "A rule is too complex");
    public static readonly DiagnosticDescriptor BadWeight = Error("CMP010", "The weight is not valid");
    public static readonly DiagnosticDescriptor Cycle = Error("CMP011", "A model contains itself");
    public static readonly DiagnosticDescriptor NoSolution = Error("CMP012", "The model has no solution");
    public static readonly DiagnosticDescriptor OverBudget = New(
        "CMP013",
        "Part of the model is left to the solver",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor FileNotFound = Error(
        "CMP014",
        "The model's file is missing or ambiguous"
    );
    public static readonly DiagnosticDescriptor BadFile = Error("CMP015", "The model's file cannot be read");
    public static readonly DiagnosticDescriptor OddFile = New(
        "CMP016",
        "The model's file is odd",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor DeadValue = New(
        "CMP017",
        "No solution has a value",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor RedundantRule = New(
        "CMP018",
        "A rule adds nothing",
        DiagnosticSeverity.Info
    );
    public static readonly DiagnosticDescriptor DeadInFile = New(
        "CMP019",
        "No solution has some of a file's features",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor Fault = Error("CMP020", "The generator failed");
    public static readonly DiagnosticDescriptor DroppedRule = New(
        "CMP021",
        "A rule is in no model",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor LateValidator = New(
        "CMP022",
        "An annotation is checked only at run time",
        DiagnosticSeverity.Info
    );

    public static readonly DiagnosticDescriptor BadBudget = Error("CMP023", "The budget or the plan is out of range");

    public static readonly DiagnosticDescriptor LeftAlone = New(
        "CMP024",
        "An annotated property is not a variable",
        DiagnosticSeverity.Info
    );

    public static readonly DiagnosticDescriptor ValidatorPitfall = New(
        "CMP025",
        "Validator cannot apply an annotation as it is meant",
        DiagnosticSeverity.Warning
    );

    private static DiagnosticDescriptor Error(string id, string title) => New(id, title, DiagnosticSeverity.Error);

    private static DiagnosticDescriptor New(string id, string title, DiagnosticSeverity severity) =>
        new(
            id,
            title,
            "{0}",
            "Compiled",
            severity,
            isEnabledByDefault: true,
            helpLinkUri: HelpLinks.Page + "#" + id.ToLowerInvariant()
        );
}
