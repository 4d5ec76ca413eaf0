using System.Diagnostics;
using Coterie.Cli.Output;
using Coterie.Cli.Tables;
using Coterie.Cli.Terminal;

namespace Coterie.Cli.Calls;

/// <summary>Waits for a job and writes its result.</summary>
/// <param name="outlivesCommand">Whether the job is on a server.</param>
internal sealed class JobWatch(Job job, bool outlivesCommand = true)
{
    // A job outlives its server's crash, so the command waits for a server to come back.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan PauseWithoutServer = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan CancelTime = TimeSpan.FromSeconds(3);

    /// <summary>Waits for a job that this command has started, and cancels it on Ctrl-C.</summary>
    public async Task FollowAsync(CancellationToken cancellation)
    {
        try
        {
            await WaitAsync(cancellation);
        }
        catch (OperationCanceledException) when (outlivesCommand)
        {
            using CancellationTokenSource brief = new(CancelTime);
            await job.CancelAsync(brief.Token);
            Messages.Say($"Cancelled job {job.Id}.");
            throw;
        }
    }

    /// <summary>Shows progress until the job has succeeded, and throws if it ends otherwise.</summary>
    public async Task WaitAsync(CancellationToken cancellation)
    {
        JobInfo ended = await ProgressBar.RunAsync(async report =>
        {
            HashSet<string> said = [];
            while (true)
            {
                JobInfo now = await PollAsync(cancellation);
                Messages.Notes(now.Notes.Where(said.Add));
                report(now.Progress.Phase, now.Progress.Fraction);
                if (now.HasEnded)
                {
                    return now;
                }
            }
        });
        if (ended.State != JobState.Succeeded)
        {
            JobError error = ended.Error ?? new(ErrorCodes.NoResult, $"The job {job.Id} was cancelled.");
            throw new CoterieException(error.Code, error.Message);
        }
    }

    public async Task SaveResultAsync(ResultOptions options, Destination output, CancellationToken cancellation)
    {
        if (output.Format == "table")
        {
            ResultOptions shown = JobTables.Abridge(options);
            JobTables.WriteResult(output, await job.GetResultAsync(shown, cancellation), shown, outlivesCommand ? job.Id : null);
            output.Commit();
        }
        else
        {
            await Download.SaveAsync(output, stream => job.ExportAsync(stream, output.Format, options, cancellation));
        }
    }

    private async Task<JobInfo> PollAsync(CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return await job.RefreshAsync(ProgressInterval, cancellation);
            }
            catch (CoterieException error) when (error.Code == ErrorCodes.Unavailable)
            {
                if (Stopwatch.GetElapsedTime(start) > Patience)
                {
                    string advice = $"The job goes on when the server does: see 'coterie jobs show {job.Id}'.";
                    throw new CoterieException(error.Code, $"{error.Message} {advice}");
                }
            }

            await Task.Delay(PauseWithoutServer, cancellation);
        }
    }
}
