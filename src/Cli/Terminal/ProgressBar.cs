using Spectre.Console;

namespace Coterie.Cli.Terminal;

/// <summary>A bar on standard error, if that is a terminal and the work takes more than a moment.</summary>
internal static class ProgressBar
{
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);

    /// <param name="work">Is given a way to report its phase, and how much of that is done.</param>
    public static async Task<T> RunAsync<T>(Func<Action<string, double>, Task<T>> work, bool wanted = true)
    {
        LatestReport latest = new();
        Task<T> running = work(latest.Set);
        if (wanted && !Console.IsErrorRedirected && await Task.WhenAny(running, Task.Delay(Delay)) != running)
        {
            await ShowAsync(running, latest);
        }

        return await running;
    }

    private static Task ShowAsync(Task running, LatestReport latest) =>
        AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .StartAsync(async context =>
            {
                ProgressTask bar = context.AddTask("starting", maxValue: 1);
                do
                {
                    bar.Description = Markup.Escape(Formats.SafeText.ForTerminal(latest.Phase));

                    // A bar that reaches its end stops for good, and another phase may follow.
                    bar.Value = Math.Min(0.999, latest.Fraction);
                }
                while (await Task.WhenAny(running, Task.Delay(Refresh)) != running);
            });

    private sealed class LatestReport
    {
        public string Phase { get; private set; } = "starting";

        public double Fraction { get; private set; }

        public void Set(string phase, double fraction)
        {
            Phase = phase;
            Fraction = fraction;
        }
    }
}
