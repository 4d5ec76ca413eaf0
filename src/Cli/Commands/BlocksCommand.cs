using System.CommandLine;
using Coterie.Cli.Flags;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;
using Coterie.Formats;
using Coterie.Silo;
using Coterie.Silo.Blocks;
using Coterie.Stores.Blocks;

namespace Coterie.Cli.Commands;

internal sealed class BlocksCommand : Command
{
    private const double LongestHoldSeconds = 30 * 86_400;

    public BlocksCommand()
        : base("blocks", "Look after a cluster's blocks in S3. Give the --redis and the --blocks of its silos.")
    {
        AddMove();
        AddHold();
        AddSweep();
    }

    private static string Describe(BlockTally tally) =>
        $"{tally.Shards:N0} {(tally.Shards == 1 ? "shard" : "shards")} ({Quantities.FormatBytes(tally.Bytes)})";

    private static TimeSpan ParseHold(string text) => Quantities.ParseSeconds(text) is >= 0 and <= LongestHoldSeconds and var seconds
        ? TimeSpan.FromSeconds(seconds)
        : throw Usage.Error($"--for takes a time of up to 30 days, such as 2h, not {SafeText.Quote(text)}.");

    private void AddMove() => AddWork(
        new("move", "Move the blocks from Redis to S3 while the silos run. If it is cut off, run it again."),
        async (blocks, _, cancellation) =>
        {
            BlockTally moved = await ProgressBar.RunAsync(report => blocks.MoveAsync(share => report("moving", share), cancellation));
            return $"Moved {Describe(moved)}. Redis has no blocks left.";
        });

    private void AddHold()
    {
        Option<string> time =
            new("--for") { HelpName = "TIME", Description = "How long from now, such as 2h. 0 ends a hold.", Required = true };
        AddWork(new("hold", "Postpone the deletion of blocks, so that a backup is whole.") { time }, async (blocks, parsed, _) =>
        {
            TimeSpan hold = ParseHold(parsed.GetRequiredValue(time));
            await blocks.HoldAsync(hold);
            return hold > TimeSpan.Zero ? $"No block is deleted until {DateTime.UtcNow + hold:u}." : "Blocks are deleted as usual.";
        });
    }

    private void AddSweep()
    {
        Option<bool> delete = DeclaredFlag.Switch("--delete", "Delete them too.");
        AddWork(
            new("sweep", "Count the blocks that no graph or job has, as after a restore.") { delete },
            async (blocks, parsed, cancellation) =>
            {
                BlockTally unused = await blocks.SweepAsync(parsed.GetValue(delete), cancellation);
                return $"{(parsed.GetValue(delete) ? "Deleted" : "Found")} {Describe(unused)} that nothing uses.";
            });
    }

    /// <param name="work">Returns the line to print.</param>
    private void AddWork(Command command, Func<BlockAdministration, ParseResult, CancellationToken, Task<string>> work)
    {
        SettingFlags<ServerSettings> stores = new(command, ["redis", "blocks"]);
        command.SetAction((parsed, cancellation) => BlockAdministration.RunAsync(
            stores.Read(parsed), async blocks => Console.WriteLine(await work(blocks, parsed, cancellation))));
        Add(command);
    }
}
