using Compiled.Basics;

namespace Compiled.Plans.Graphs.Search;

/// <summary>
/// Tells early that a search will not end within its work. Each time the work doubles, this counts the decisions that
/// have been open since the time before and whose second branch is still to come. In searches that end, that number
/// falls by one to eight with each doubling, or else in step with the work, as along one variable's many values. A
/// search is hopeless if neither would bring it to zero in time.
/// </summary>
/// <param name="maxWork">The work that the search may take.</param>
/// <param name="mostFall">How far the number is supposed to fall with each doubling, at the very best.</param>
internal sealed class SearchForecast(long maxWork, int mostFall)
{
    private const long FirstLook = 1 << 22;

    // Until then, the number may still be rising because the search is on its first way down.
    private const long FirstDescent = 1 << 26;

    // Once this part of the work is spent, the search's own pace counts: twice the best of its last few looks.
    private const int LatePart = 8;
    private const int RecentLooks = 3;

    // For each open decision, whether its second branch is still to come.
    private readonly List<bool> _isFirst = [];
    private readonly List<int> _falls = [];
    private long _nextLook = FirstLook;

    // How many of the decisions that were open at the last look still are, and the number at that look.
    private int _lasting;
    private int _left;

    public void Enter() => _isFirst.Add(true);

    public void Turn() => _isFirst[^1] = false;

    public void Leave()
    {
        _isFirst.RemoveAt(_isFirst.Count - 1);
        _lasting = Math.Min(_lasting, _isFirst.Count);
    }

    public bool IsHopeless(long work)
    {
        if (work < _nextLook)
        {
            return false;
        }

        int left = _isFirst.Take(_lasting).Count(isFirst => isFirst);
        _falls.Add(_left - left);
        (_nextLook, _lasting, _left) = (2 * work, _isFirst.Count, left);
        (int fall, double doublings) = (Math.Max(0, _falls[^1]), CountDoublings(work));
        bool endsInStep = left / (fall + 1.0) * work / 2 <= maxWork;
        if (work < maxWork / LatePart || _falls.Count <= RecentLooks)
        {
            return (_falls[^1] >= 0 || work >= FirstDescent) && left > mostFall * (1 + doublings) && !endsInStep;
        }

        int recent = Math.Max(1, _falls.Skip(_falls.Count - RecentLooks).Max());
        return left > (2 * recent * doublings) + 1 && !(endsInStep && fall > mostFall);
    }

    // The logarithm, joined by straight lines between the powers of two so that it is the same on every machine.
    private double CountDoublings(long work)
    {
        int whole = Bits.Needed((maxWork / work) + 1) - 1;
        return whole + ((double)maxWork / work / (1L << Math.Max(0, whole))) - 1;
    }
}
