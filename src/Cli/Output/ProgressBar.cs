using Spectre.Console;

namespace Coterie.Cli.Output;

/// <summary>A bar on standard error, if that is a terminal and the work takes more than a moment.</summary>
internal static class ProgressBar
{
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);

    /// <param name="work">Is given a way to report its phase, and how much of that is done.</param>
    public static async Task<T> RunAsync<T>(Func<Action<string, double>, Task<T>> work, bool wanted = true)
    {
        (string phase, double fraction) = ("starting", 0);
        Task<T> running = work((newPhase, newFraction) => (phase, fraction) = (newPhase, newFraction));
        if (wanted && !Console.IsErrorRedirected && await Task.WhenAny(running, Task.Delay(Delay)) != running)
        {
            await ShowAsync(running, () => (phase, fraction));
        }

        return await running;
    }

    private static Task ShowAsync(Task running, Func<(string Phase, double Fraction)> read) =>
        AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .StartAsync(async context =>
            {
                ProgressTask bar = context.AddTask("starting", maxValue: 1);
                do
                {
                    // A bar that reaches its end stops for good, and another phase may follow.
                    (bar.Description, bar.Value) = (Markup.Escape(Formats.SafeText.ForTerminal(read().Phase)), Math.Min(0.999, read().Fraction));
                }
                while (await Task.WhenAny(running, Task.Delay(Refresh)) != running);
            });
}
