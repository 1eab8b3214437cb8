using Compiled.Basics;

namespace Compiled.Modelling.Terms;

/// <summary>Counts the work of translating, and ends it past a limit or on cancellation.</summary>
internal sealed class StepBudget
{
    private const long MostSteps = 4_000_000;
    private const long MostStepsInAll = 200_000_000;
    private const int ScansInStep = 64;

    private readonly CancellationToken _cancellation;
    private readonly bool _isLimited;
    private long _scans;
    private long _scansBefore;

    private StepBudget(bool isLimited, CancellationToken cancellation) =>
        (_isLimited, _cancellation) = (isLimited, cancellation);

    /// <summary>For code, whose loops may never end: a limit for each rule, and one for all together.</summary>
    public static StepBudget ForRules(CancellationToken cancellation) => new(isLimited: true, cancellation);

    /// <summary>For a notation without loops, which only the size of the circuit limits.</summary>
    public static StepBudget Unlimited(CancellationToken cancellation) => new(isLimited: false, cancellation);

    /// <summary>For recursion that follows a value rather than the code, and so has no limit of its own.</summary>
    public static void CheckStack()
    {
        if (!DeepStack.HasRoom)
        {
            throw new TooComplexException("a value in it is built up in too many steps");
        }
    }

    /// <summary>Starts on the next rule, which has a budget of its own.</summary>
    public void StartRule() => _scansBefore = _scans;

    /// <summary>Pays for work that is about to be done. A step is about as much as one operation.</summary>
    public void Spend(long steps) => Scan(Math.Min(steps, MostStepsInAll) * ScansInStep);

    /// <summary>Pays for a look at some items, which costs far less than a step each.</summary>
    public void Scan(long items)
    {
        _cancellation.ThrowIfCancellationRequested();
        _scans += _isLimited ? items : 0;
        if (_scans - _scansBefore > MostSteps * ScansInStep)
        {
            _scans = _scansBefore + (MostSteps * ScansInStep);
            throw new TooComplexException($"unrolling it takes more than {MostSteps} steps");
        }

        if (_scans > MostStepsInAll * ScansInStep)
        {
            throw new TooComplexException(
                $"unrolling it and the members before it takes more than {MostStepsInAll} steps"
            );
        }
    }
}
