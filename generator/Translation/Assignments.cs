using System.Numerics;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Locals and parameters, which are the only things that a rule may change.</summary>
internal sealed class Assignments(Evaluator evaluator)
{
    private Frame Frame => evaluator.Frame;

    public Value Read(ISymbol variable)
    {
        if (Frame.Find(variable) is { } value)
        {
            return value;
        }

        throw variable.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor }
            ? new ProblemException(
                Problems.NotAVariable,
                evaluator.Current,
                $"'{variable.Name}' is a constructor's parameter, not a variable of the model. "
                    + "Read the property instead."
            )
            : evaluator.Unsupported(
                "It has no value here, or it changes after a lambda has captured it and the lambda outlives "
                    + "it. Give the lambda a local of its own."
            );
    }

    public void Declare(IVariableDeclaratorOperation declarator)
    {
        if (declarator.Symbol.RefKind != RefKind.None)
        {
            throw evaluator.Unsupported("Use a local that is not a ref.");
        }

        // A lambda in the initializer can see the variable itself.
        Frame.Declare(declarator.Symbol, Cases.None);
        if (declarator.GetVariableInitializer() is { } start)
        {
            Frame.TryAssign(declarator.Symbol, evaluator.Evaluate(start.Value));
        }
    }

    /// <summary>An expression that stands as a statement.</summary>
    public void Run(IOperation operation)
    {
        switch (operation)
        {
            case ISimpleAssignmentOperation { IsRef: false } or IDeconstructionAssignmentOperation:
                var assignment = (IAssignmentOperation)operation;
                Store(assignment.Target, evaluator.Evaluate(assignment.Value), assignment.Value.Type);
                break;
            case ICoalesceAssignmentOperation coalesce:
                Value current = evaluator.Evaluate(coalesce.Target);
                int isNull = evaluator.Operators.IsNull(current);
                Value fallback = evaluator.Under(isNull, () => evaluator.Evaluate(coalesce.Value));
                Store(
                    coalesce.Target,
                    evaluator.Merging.Merge(isNull, fallback, evaluator.Operators.WithoutNull(current)),
                    coalesce.Target.Type
                );
                break;
            case ICompoundAssignmentOperation compound:
                RunCompound(compound);
                break;
            case IIncrementOrDecrementOperation step when step.Type.Kind().IsNumber():
                evaluator.Operators.RefuseOwn(step.OperatorMethod);
                Value one = Cases.Of(Constants.ConvertTo(BigInteger.One, step.Type.Kind()));
                BinaryOperatorKind kind =
                    step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
                Store(
                    step.Target,
                    evaluator.Operators.Apply(kind, evaluator.Evaluate(step.Target), one, step.Type.Kind()),
                    step.Type
                );
                break;
            default:
                throw evaluator.Unsupported(
                    "A rule has no side effects: as a statement, it can only assign to its own locals."
                );
        }
    }

    /// <summary>Puts a value of some type into a local, a discard, or a tuple of those.</summary>
    public void Store(IOperation target, Value value, ITypeSymbol? type)
    {
        switch (target)
        {
            case IDiscardOperation:
                evaluator.Conversions.Convert(value, type, target.Type);
                break;
            case IDeclarationExpressionOperation declaration:
                Store(declaration.Expression, value, type);
                break;
            case ITupleOperation tuple
                when evaluator.Types.Actual(type) is INamedTypeSymbol { IsTupleType: true } source
                    && source.TupleElements.Length == tuple.Elements.Length:
                for (int index = 0; index < tuple.Elements.Length; index++)
                {
                    Store(
                        tuple.Elements[index],
                        (value as Parts)?.Values[index] ?? Cases.None,
                        source.TupleElements[index].Type
                    );
                }

                break;
            case IVariableDeclaratorOperation declarator:
                Frame.Declare(declarator.Symbol, evaluator.Conversions.Convert(value, type, declarator.Symbol.Type));
                break;
            case ILocalReferenceOperation { IsDeclaration: true } local:
                Frame.Declare(local.Local, evaluator.Conversions.Convert(value, type, local.Type));
                break;
            case ILocalReferenceOperation { Local.RefKind: RefKind.None } local
                when Frame.TryAssign(local.Local, evaluator.Conversions.Convert(value, type, local.Type)):
            case IParameterReferenceOperation { Parameter.RefKind: RefKind.None } parameter
                when Frame.TryAssign(parameter.Parameter, evaluator.Conversions.Convert(value, type, parameter.Type)):
                break;
            default:
                throw evaluator.Unsupported(
                    "A method can assign only to its own locals and parameters, or to tuples of them: "
                        + "not to elements, properties, refs or captured variables."
                );
        }
    }

    private void RunCompound(ICompoundAssignmentOperation compound)
    {
        evaluator.Operators.RefuseOwn(compound.OperatorMethod);
        if (compound.InConversion.IsUserDefined || compound.OutConversion.IsUserDefined)
        {
            throw evaluator.Unsupported("It uses a conversion that a type defines. Read the properties themselves.");
        }

        Value current = evaluator.Evaluate(compound.Target);
        Value operand = evaluator.Evaluate(compound.Value);
        if (
            compound.OperatorKind
            is BinaryOperatorKind.LeftShift
                or BinaryOperatorKind.RightShift
                or BinaryOperatorKind.UnsignedRightShift
        )
        {
            Store(compound.Target, Shift(compound, current, operand), compound.Type);
            return;
        }

        // The operator is the target's own, or else a wider one, to whose type the operand has been converted.
        ITypeSymbol? type = compound.InConversion.IsIdentity ? compound.Type : compound.Value.Type;
        Value widened = evaluator.Conversions.Convert(current, compound.Target.Type, type);
        Store(compound.Target, evaluator.Operators.Apply(compound.OperatorKind, widened, operand, type.Kind()), type);
    }

    // A type narrower than int is shifted as an int and then cast back, which cuts unless the code is checked.
    private Value Shift(ICompoundAssignmentOperation compound, Value current, Value count)
    {
        SpecialType kind = compound.Type.Kind();
        if (compound.InConversion.IsIdentity)
        {
            return evaluator.Operators.Apply(compound.OperatorKind, current, count, kind);
        }

        Value shifted = evaluator.Operators.Apply(compound.OperatorKind, current, count, SpecialType.System_Int32);
        return IsChecked(compound.Syntax) ? evaluator.Arithmetic.Convert(shifted, SpecialType.System_Int32, kind)
            : evaluator.Wide.IsWide(shifted) ? evaluator.Binary.Wrap(shifted, kind)
            : evaluator.Arithmetic.Map(shifted, constant =>
                constant is BigInteger bits ? Constants.Wrap(bits, kind) : null
            );
    }

    private bool IsChecked(SyntaxNode code)
    {
        SyntaxNode? context = code.Ancestors()
            .FirstOrDefault(node =>
                node.Kind()
                    is SyntaxKind.CheckedExpression
                        or SyntaxKind.CheckedStatement
                        or SyntaxKind.UncheckedExpression
                        or SyntaxKind.UncheckedStatement
            );
        return context is null
            ? evaluator.Sources.Compilation.Options.CheckOverflow
            : context.Kind() is SyntaxKind.CheckedExpression or SyntaxKind.CheckedStatement;
    }
}
