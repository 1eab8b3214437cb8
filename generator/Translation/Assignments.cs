using System.Numerics;
using Compiled.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Locals and parameters, which are the only things that a rule may change.</summary>
internal sealed class Assignments(Evaluator evaluator)
{
    public Value Read(ISymbol variable) => evaluator.Frame.Find(variable) ?? throw (variable.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor }
        ? new ProblemException(Problems.NotAVariable, evaluator.Current, $"'{variable.Name}' is a constructor's parameter, not a variable of the model. Read the property instead.")
        : evaluator.Unsupported("It has no value yet, or it changes after a lambda has captured it. Give the lambda a local of its own."));

    public void Declare(IVariableDeclaratorOperation declarator)
    {
        if (declarator.Symbol.RefKind != RefKind.None)
        {
            throw evaluator.Unsupported("Use a local that is not a ref.");
        }

        evaluator.Frame.Set(declarator.Symbol, declarator.GetVariableInitializer() is { } start ? evaluator.Evaluate(start.Value) : Cases.None);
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
            case ICompoundAssignmentOperation compound:
                evaluator.Operators.RefuseOwn(compound.OperatorMethod);
                bool isShift = compound.OperatorKind is BinaryOperatorKind.LeftShift or BinaryOperatorKind.RightShift or BinaryOperatorKind.UnsignedRightShift;
                Update(compound.Target, compound.OperatorKind, evaluator.Evaluate(compound.Value), isShift || compound.InConversion.IsIdentity ? compound.Type : compound.Value.Type);
                break;
            case IIncrementOrDecrementOperation step when Constants.IsNumber(Constants.KindOf(step.Type)):
                Value one = Cases.Of(Constants.ConvertTo(BigInteger.One, Constants.KindOf(step.Type)));
                Update(step.Target, step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract, one, step.Type);
                break;
            default:
                throw evaluator.Unsupported("A rule has no side effects: as a statement, it can only assign to its own locals.");
        }
    }

    /// <summary>Puts a value of some type into a local, a discard, or a tuple of those.</summary>
    public void Store(IOperation target, Value value, ITypeSymbol? type)
    {
        switch (target)
        {
            case IDiscardOperation:
                break;
            case IDeclarationExpressionOperation declaration:
                Store(declaration.Expression, value, type);
                break;
            case ITupleOperation tuple when value is Items parts && type is INamedTypeSymbol { IsTupleType: true } source:
                for (int index = 0; index < tuple.Elements.Length; index++)
                {
                    Store(tuple.Elements[index], parts.Values[index], source.TupleElements[index].Type);
                }

                break;
            case IVariableDeclaratorOperation declarator:
                evaluator.Frame.Set(declarator.Symbol, evaluator.Operators.Convert(value, type, declarator.Symbol.Type));
                break;
            case ILocalReferenceOperation local when local.IsDeclaration || evaluator.Frame.State.Locals.ContainsKey(local.Local):
                evaluator.Frame.Set(local.Local, evaluator.Operators.Convert(value, type, local.Type));
                break;
            case IParameterReferenceOperation parameter when evaluator.Frame.State.Locals.ContainsKey(parameter.Parameter):
                evaluator.Frame.Set(parameter.Parameter, evaluator.Operators.Convert(value, type, parameter.Type));
                break;
            default:
                throw evaluator.Unsupported("A method can assign only to its own locals and parameters, or to tuples of them: not to elements, properties or captured variables.");
        }
    }

    private void Update(IOperation target, BinaryOperatorKind operation, Value operand, ITypeSymbol? type)
    {
        Value current = evaluator.Operators.Convert(evaluator.Evaluate(target), target.Type, type);
        Store(target, evaluator.Operators.Apply(operation, current, operand, type), type);
    }
}
