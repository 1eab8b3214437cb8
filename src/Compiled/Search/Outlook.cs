namespace Compiled.Search;

/// <summary>
/// Tells early that a search will not end within its limits. Each time its work doubles, this looks at the decisions
/// that were open the time before: those that have been finished since, and those whose second branch is still to come.
/// It supposes, hopefully, that each of the rest costs no more than those did.
/// </summary>
internal sealed class Outlook(long maxWork, long maxBytes)
{
    private const long FirstLook = 1 << 22;
    private const long LeastWork = 1 << 24;
    private const double Margin = 2;

    // For each open decision, whether its second branch is still to come.
    private readonly List<bool> _isFirst = [];
    private long _nextLook = FirstLook;
    private long _bytes;

    // Of the decisions that were open at the last look: how many still are, and how many were in their first branch.
    private int _lasting;
    private int _waiting;

    public void Enter() => _isFirst.Add(true);

    public void Turn() => _isFirst[^1] = false;

    public void Leave()
    {
        _isFirst.RemoveAt(_isFirst.Count - 1);
        _lasting = Math.Min(_lasting, _isFirst.Count);
    }

    public bool IsHopeless(long work, long bytes)
    {
        if (work < _nextLook)
        {
            return false;
        }

        int left = _isFirst.Take(_lasting).Count(isFirst => isFirst);
        double rounds = left / (_waiting - left + 1.0);
        (double moreWork, double moreBytes) = (rounds * work / 2, rounds * (bytes - _bytes));
        if (Environment.GetEnvironmentVariable("OUTLOOK") != null) Console.WriteLine($"   w={work>>20}M b={bytes>>10}K left={left} was={_waiting} estW={(long)moreWork>>20}M estB={(long)moreBytes>>10}K");
        (_nextLook, _bytes) = (2 * work, bytes);
        (_lasting, _waiting) = (_isFirst.Count, _isFirst.Count(isFirst => isFirst));
        return Environment.GetEnvironmentVariable("OUTLOOK") == null && work >= LeastWork && (moreWork > Margin * maxWork || moreBytes > Margin * maxBytes);
    }
}
