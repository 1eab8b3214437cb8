using Spectre.Console;

namespace Compiled.Tool.Running;

/// <summary>
/// Waits for work on another thread. That lets a time limit or Ctrl-C end the run at once, and lets a long run show a
/// status line, on a terminal only, while a short one never pays for it.
/// </summary>
internal static class Progress
{
    private const int QuietMilliseconds = 500;
    private const int RefreshMilliseconds = 100;

    public static T Run<T>(
        Terminal terminal,
        string stage,
        Func<Action<string>, T> work,
        CancellationToken cancellation
    )
    {
        Task<T> task = Task.Factory.StartNew(
            () => work(next => stage = next),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        if (!Finishes(task, terminal.IsInteractive ? QuietMilliseconds : Timeout.Infinite, cancellation))
        {
            Show(terminal.Error, task, () => stage, cancellation);
        }

        return task.GetAwaiter().GetResult();
    }

    private static bool Finishes(Task task, int milliseconds, CancellationToken cancellation) =>
        Task.WaitAny([task], milliseconds, cancellation) == 0;

    private static void Show(TextWriter error, Task task, Func<string> stage, CancellationToken cancellation)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(error),
            Interactive = InteractionSupport.Yes,
            Ansi = AnsiSupport.Yes,
        };
        AnsiConsole
            .Create(settings)
            .Status()
            .Start(Markup.Escape(stage()), status =>
            {
                while (!Finishes(task, RefreshMilliseconds, cancellation))
                {
                    status.Status(Markup.Escape(stage()));
                }
            });
    }
}
