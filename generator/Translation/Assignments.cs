using System.Numerics;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Reading locals and parameters, and assignments of all kinds.</summary>
internal sealed class Assignments(Evaluator evaluator)
{
    private Frame Frame => evaluator.Frame;

    public Term Read(ISymbol variable)
    {
        if (Frame.Find(variable) is { } value)
        {
            return value;
        }

        if (Frame.Receiver is { IsMade: true } owner && owner.Slots.ContainsKey(variable.OriginalDefinition))
        {
            return evaluator.Objects.Read(owner, variable.OriginalDefinition, ((IParameterSymbol)variable).Type);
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

    /// <summary>An assignment, an increment or a decrement, and its value where that is used.</summary>
    public Term Run(IOperation operation)
    {
        switch (operation)
        {
            case IDeconstructionAssignmentOperation split:
                RefuseElements(split.Target);
                Term whole = evaluator.Evaluate(split.Value);
                Store(split.Target, whole, split.Value.Type, InfoOf(split));
                return IsStatement(split)
                    ? whole
                    : throw evaluator.Unsupported("Make the assignment a statement of its own.");
            case ISimpleAssignmentOperation { IsRef: false } assignment:
                Place place = Locate(assignment.Target);
                Term value = assignment.Target
                    is IMemberReferenceOperation
                        and not IPropertyReferenceOperation { Property.IsIndexer: true }
                    ? evaluator.Statics.Attempt(assignment.Value)
                    : evaluator.Evaluate(assignment.Value);
                place.Set(value);
                return IsStatement(assignment) ? Term.Void : value;
            case ICoalesceAssignmentOperation coalesce:
                return Coalesce(coalesce);
            case ICompoundAssignmentOperation compound:
                return RunCompound(compound);
            case IIncrementOrDecrementOperation step when step.Type.Kind().IsNumber():
                return Step(step);
            default:
                throw evaluator.Unsupported("Use a local that is not a ref, and step only numbers.");
        }
    }

    /// <summary>Puts a value of some type into a variable, a discard, or a tuple of those.</summary>
    public void Store(IOperation target, Term value, ITypeSymbol? type, DeconstructionInfo? split = null)
    {
        if (
            (target is IDeclarationExpressionOperation declaration ? declaration.Expression : target)
            is not ITupleOperation tuple
        )
        {
            Locate(target)
                .Set(
                    evaluator.Conversions.Convert(
                        value,
                        type,
                        (target as IVariableDeclaratorOperation)?.Symbol.Type ?? target.Type
                    )
                );
            return;
        }

        (Term[] values, ITypeSymbol[] types) = evaluator.Objects.Deconstruct(
            value,
            type,
            tuple.Elements.Length,
            split?.Method
        );
        for (int index = 0; index < tuple.Elements.Length; index++)
        {
            Store(
                tuple.Elements[index],
                values[index],
                types[index],
                split?.Nested is { IsEmpty: false } nested ? nested[index] : null
            );
        }
    }

    /// <summary>The methods that take apart the value of an assignment or of a foreach.</summary>
    public static DeconstructionInfo? InfoOf(IOperation operation) =>
        operation.Syntax switch
        {
            AssignmentExpressionSyntax assignment => operation.SemanticModel.GetDeconstructionInfo(assignment),
            ForEachVariableStatementSyntax loop => operation.SemanticModel.GetDeconstructionInfo(loop),
            _ => null,
        };

    private static bool IsStatement(IOperation operation) =>
        operation.Parent is IExpressionStatementOperation or IObjectOrCollectionInitializerOperation;

    // C# finds all the places before it assigns to any, which here holds only if no index can change in between.
    private void RefuseElements(IOperation target)
    {
        IOperation[] all = [.. target.DescendantsAndSelf()];
        ISymbol[] assigned =
        [
            .. all.Where(part => part.Parent is ITupleOperation).Select(Operators.VariableIn).OfType<ISymbol>(),
        ];
        bool isIndexed = Array.Exists(all, part =>
            part.Parent is not (ITupleOperation or IDeclarationExpressionOperation)
            && part != target
            && (
                part
                    is IAssignmentOperation
                        or IIncrementOrDecrementOperation
                        or IInvocationOperation
                        or IArrayElementReferenceOperation
                        or IPropertyReferenceOperation { Property.IsIndexer: true }
                || assigned.Contains(Operators.VariableIn(part), SymbolEqualityComparer.Default)
            )
        );
        if (isIndexed)
        {
            throw evaluator.Unsupported("Work out the indices first, in locals of their own.");
        }
    }

    private Place Locate(IOperation target)
    {
        switch (target)
        {
            case IDiscardOperation:
                return Whole(() => Cases.None, _ => { });
            case IDeclarationExpressionOperation declaration:
                return Locate(declaration.Expression);
            case IVariableDeclaratorOperation declarator:
                return Whole(() => Cases.None, value => Frame.Declare(declarator.Symbol, value));
            case ILocalReferenceOperation { IsDeclaration: true } local:
                return Whole(() => Cases.None, value => Frame.Declare(local.Local, value));
            case ILocalReferenceOperation { Local.RefKind: RefKind.None }
            or IParameterReferenceOperation { Parameter.RefKind: RefKind.None or RefKind.Out }:
                return Whole(() => evaluator.Evaluate(target), value => Assign(Operators.VariableIn(target)!, value));
            case IArrayElementReferenceOperation element:
                return Elements(element.ArrayReference, element.Indices);
            case IImplicitIndexerReferenceOperation { Argument: not IRangeOperation } element
                when evaluator.Types.ElementOf(element.Instance.Type) is not null:
                return Elements(element.Instance, [element.Argument]);
            case IPropertyReferenceOperation { Instance: { } owner, Arguments: [var key] }
                when evaluator.Types.ElementOf(owner.Type) is not null:
                return Elements(owner, [key.Value]);
            case IMemberReferenceOperation member:
                Term receiver = member.Instance is null ? Cases.None : evaluator.Evaluate(member.Instance);
                return Whole(
                    () => evaluator.Members.Read(member, member.Instance is null ? null : receiver),
                    value => evaluator.Objects.Assign(receiver, member, value)
                );
            default:
                throw evaluator.Unsupported("A rule cannot assign to a ref. Use a local.");
        }

        static Place Whole(Func<Term> read, Action<Term> set) => new(read, set, null);
    }

    // Each element that an index can reach changes on its own, so a counter there stays a plain sum.
    private Place Elements(IOperation collection, IEnumerable<IOperation> operands)
    {
        Term owner = evaluator.Evaluate(collection);
        Term[] indices = [.. operands.Select(index => evaluator.Positions.Offset(index, owner))];
        return new Place(
            () => evaluator.Library.Index(owner, indices),
            value =>
                evaluator.Stores.ChangeAt(owner, indices, _ => evaluator.Positions.Simplify(value), readsOld: false),
            change => evaluator.Stores.ChangeAt(owner, indices, change, readsOld: true)
        );
    }

    // Within an expression, an assignment happens only under that expression's conditions.
    private void Assign(ISymbol variable, Term value)
    {
        int guard = evaluator.Circuit.All(evaluator.GuardsIn(Frame));
        if (!Frame.TryAssign(variable, evaluator.Choices.Merge(guard, value, Frame.Find(variable) ?? Cases.None)))
        {
            throw evaluator.Unsupported(
                "A method can assign only to its own locals and parameters, and not to captured ones."
            );
        }
    }

    private Term Coalesce(ICoalesceAssignmentOperation coalesce)
    {
        Place place = Locate(coalesce.Target);
        Term current = place.Read();
        int isNull = evaluator.Operators.IsNull(current);
        Term fallback = evaluator.Under(isNull, () => evaluator.Evaluate(coalesce.Value));
        Term result = evaluator.Choices.Merge(isNull, fallback, evaluator.Operators.WithoutNull(current));
        place.Set(result);
        return result;
    }

    private Term Step(IIncrementOrDecrementOperation step)
    {
        evaluator.Operators.RefuseOwn(step.OperatorMethod);
        Term one = Cases.Of(Constants.ConvertTo(BigInteger.One, step.Type.Kind()));
        Operator kind = step.Kind == OperationKind.Increment ? Operator.Add : Operator.Subtract;
        (Term before, Term after) = Update(
            step,
            step.Target,
            () => one,
            (current, _) => evaluator.Algebra.Apply(kind, current, one, step.Type.Kind())
        );
        return step.IsPostfix ? before : after;
    }

    private (Term Before, Term After) Update(
        IOperation whole,
        IOperation target,
        Func<Term> evaluate,
        Func<Term, Term, Term> combine
    )
    {
        Place place = Locate(target);
        Term before = place.Change is null || !IsStatement(whole) ? place.Read() : Term.Void;
        long changes = evaluator.Heap.Changes;
        Term operand = evaluate();
        if (place.Change is null)
        {
            Term after = combine(before, operand);
            place.Set(after);
            return (before, after);
        }

        if (evaluator.Heap.Changes != changes)
        {
            throw evaluator.Unsupported("Work out its right side first, in a statement of its own.");
        }

        place.Change(current => combine(current, operand));
        return (before, IsStatement(whole) ? before : place.Read());
    }

    private Term RunCompound(ICompoundAssignmentOperation compound)
    {
        evaluator.Operators.RefuseOwn(compound.OperatorMethod);
        if (compound.InConversion.IsUserDefined || compound.OutConversion.IsUserDefined)
        {
            throw evaluator.Unsupported("It uses a conversion that a type defines. Read the properties themselves.");
        }

        return Update(
            compound,
            compound.Target,
            () => evaluator.Evaluate(compound.Value),
            (current, operand) =>
            {
                if (
                    compound.OperatorKind
                    is BinaryOperatorKind.LeftShift
                        or BinaryOperatorKind.RightShift
                        or BinaryOperatorKind.UnsignedRightShift
                )
                {
                    return Shift(compound, current, operand);
                }

                // The operator is the target's own, or else a wider one, to whose type the operand has been converted.
                ITypeSymbol? type = compound.InConversion.IsIdentity ? compound.Type : compound.Value.Type;
                Term widened = evaluator.Conversions.Convert(current, compound.Target.Type, type);
                return evaluator.Conversions.Convert(
                    evaluator.Operators.Apply(compound.OperatorKind, widened, operand, type),
                    type,
                    compound.Target.Type
                );
            }
        ).After;
    }

    // A type narrower than int is shifted as an int and then cast back, which cuts unless the code is checked.
    private Term Shift(ICompoundAssignmentOperation compound, Term current, Term count)
    {
        NumberKind kind = compound.Type.Kind();
        if (compound.InConversion.IsIdentity)
        {
            return evaluator.Algebra.Apply(compound.OperatorKind.ToOperator(), current, count, kind);
        }

        Term shifted = evaluator.Algebra.Apply(compound.OperatorKind.ToOperator(), current, count, NumberKind.Int32);
        return IsChecked(compound.Syntax)
            ? evaluator.Algebra.Convert(shifted, NumberKind.Int32, kind)
            : evaluator.Algebra.Wrap(shifted, kind);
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

    /// <summary>
    /// Something that can be assigned to. An element also has a way to change each candidate on its own.
    /// </summary>
    private sealed record Place(Func<Term> Read, Action<Term> Set, Action<Func<Term, Term>>? Change);
}
