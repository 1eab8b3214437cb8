namespace Compiled.Solving;

/// <summary>A constraint that implies nothing, but that the solver asks about after each propagation.</summary>
internal interface ILateCheck
{
    /// <summary>A clause that follows from it and that the assignment makes false; null if there is none.</summary>
    int[]? FindBroken();
}
