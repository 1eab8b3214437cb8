using Compiled.Compiler;
using Compiled.Tests.Queries;

namespace Compiled.Benchmarks;

/// <summary>What a stranger's link can cost a server, and whether a long session gets slower.</summary>
internal static class RequestSuite
{
    private const int MillisecondsToCancel = 100;
    private const int Steps = 1000;

    public static void Run()
    {
        Report.Header(
            "link",
            "size",
            "Restore",
            "TrySolve and Possible",
            "allocated",
            "kept alive",
            "late after a cancel"
        );
        foreach (int parts in (int[])[400, 15_000])
        {
            Links.Kinds.ToList().ForEach(kind => TimeLink(kind, parts));
        }

        Report.Note("");
        TimeSessions();
    }

    internal static void TimeSessions()
    {
        Report.Header("session", "a step among the first hundred", $"among the last of {Steps}");
        TimeSession("a tightening slider, with Bounds", (user, step) =>
        {
            user.Replace(Ticket.Vars.Max.AtMost(1_000_000 - (7 * step)));
            user.Bounds(Ticket.Vars.Id);
        });
        TimeSession("a tightening budget", (user, step) =>
        {
            user.Replace(Ticket.Objectives.Price.AtMost(500 - (step * 0.1m)));
            user.Possible(Ticket.Vars.Finish);
        });
        TimeSession("two dropdowns", (user, step) =>
        {
            user.Replace(Ticket.Vars.Seat.Is(20 + (step % 4)));
            user.Replace(Ticket.Vars.Finish.Is(Finish.Gloss));
        });
    }

    internal static void TimeLink(string kind, int parts)
    {
        Ask(Links.Make(kind, 8, new Random(0)), default);
        string link = Links.Make(kind, parts, new Random(1));
        (long alive, long allocated) = (GC.GetTotalMemory(true), GC.GetTotalAllocatedBytes());
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(10));
        (double restoring, string answer) = Ask(link, patience.Token);
        (allocated, alive) = (GC.GetTotalAllocatedBytes() - allocated, GC.GetTotalMemory(true) - alive);
        Report.Row(
            kind,
            $"{link.Length >> 10} KB",
            Report.Time(restoring),
            answer,
            $"{allocated >> 20} MB",
            $"{Math.Max(0, alive) >> 20} MB",
            TimeCancel(Links.Make(kind, parts, new Random(2)))
        );
    }

    private static (double Restoring, string Answer) Ask(string link, CancellationToken cancellation)
    {
        Space<Ticket>? space = null;
        double restoring = Measure.Once(() => space = TryRestore(link));
        string outcome = "";
        double seconds = Measure.Once(() => outcome = space is null ? "" : Query(space, cancellation));
        return (restoring, space is null ? "refused" : Report.Time(seconds) + outcome);
    }

    private static Space<Ticket>? TryRestore(string link)
    {
        try
        {
            return Ticket.All.Restore(link);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static string Query(Space<Ticket> space, CancellationToken cancellation)
    {
        try
        {
            _ = space.TrySolve(out _, cancellation)
                ? space.Possible(Ticket.Vars.Finish, cancellation).Count
                : space.Explain(cancellation).Choices.Count;
            return "";
        }
        catch (Exception stop) when (stop is OperationCanceledException or BudgetExceededException)
        {
            return stop is OperationCanceledException ? ", cancelled" : ", over budget";
        }
    }

    private static string TimeCancel(string link)
    {
        if (TryRestore(link) is not { } space)
        {
            return "";
        }

        using var source = new CancellationTokenSource(MillisecondsToCancel);
        double late = Measure.Once(() => Query(space, source.Token)) - (MillisecondsToCancel / 1e3);
        return late > 0 ? Report.Time(late) : "";
    }

    private static void TimeSession(string name, Action<Configurator<Ticket>, int> step)
    {
        double[] seconds = [];
        for (int run = 0; run < 2; run++)
        {
            Configurator<Ticket> user = Ticket.All.Configure();
            seconds = [.. Enumerable.Range(0, Steps).Select(number => Measure.Once(() => step(user, number)))];
        }

        Report.Row(name, Report.Time(Measure.Median(seconds[..100])), Report.Time(Measure.Median(seconds[^100..])));
    }
}
