using System.CommandLine;
using Coterie.Algorithms.Generators;
using Coterie.Cli.Flags;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;
using Coterie.Formats;

namespace Coterie.Cli.Generation;

internal sealed record PaymentsOptions : ModelOptions
{
    [Option("The number of people.", AtLeast = 2, AtMost = 50_000_000)]
    public int People { get; init; } = 20_000;

    [Option("The number of merchants.", AtLeast = 0, AtMost = 1_000_000)]
    public int Merchants { get; init; } = 30;

    [Option("How many days the payments span, from the first of January 2026.", AtLeast = 1, AtMost = 3650)]
    public int Days { get; init; } = 180;

    [Option("The number of rings. By default, one for every 500 people.", AtLeast = 0)]
    public int? Rings { get; init; }
}

/// <summary>Makes a table of events and not a graph, so it has none of the other models' formats.</summary>
internal sealed class PaymentsCommand : Command
{
    private const int PeoplePerRing = 500;

    private static readonly DateTime FirstDay = new(2026, 1, 1);

    private readonly Option<string> _output = DeclaredFlag.ForFile("--output", "Write the payments here, and not to standard output.");
    private readonly Option<string> _accounts = DeclaredFlag.ForFile("--accounts", "Also write each account's kind, and if it is flagged.");
    private readonly Option<string> _truth = DeclaredFlag.ForFile("--truth", "Also write the rings: an account and its ring on each line.");
    private readonly DeclaredFlags _flags;

    public PaymentsCommand()
        : base("payments", "A table of payments among people and merchants, with rings that pass large sums around.")
    {
        _flags = new(this, OptionSet.Of(typeof(PaymentsOptions)).Options);
        _output.Aliases.Add("-o");
        Add(_output);
        Add(_accounts);
        Add(_truth);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        PaymentsOptions options = _flags.Apply(parsed, new PaymentsOptions());
        int ringCount = options.Rings ?? (options.People / PeoplePerRing);
        if (ringCount > options.People / PaymentModel.LargestRing)
        {
            throw Usage.Error($"--rings {ringCount} needs {(long)ringCount * PaymentModel.LargestRing} --people or more.");
        }

        options.CheckRoom(PaymentModel.EstimateMemory(options.People));
        string path = parsed.GetValue(_output) ?? "-";
        bool prints = OutputFlags.IsStandardOutput(path);
        using ModelRun run = new(parsed, prints, cancellation);
        using TableFile output = new(prints ? null : path, isCsvByDefault: true);
        TableFile? accounts = run.OpenTable(_accounts, "account", "kind", "flagged");
        TableFile? truth = run.OpenTable(_truth, "vertex", "group");
        (Payment[] payments, int[][] rings) = await run.ComputeAsync(
            () => PaymentModel.Generate(options.People, options.Merchants, options.Days, ringCount, options.RandomSeed));

        output.Row("time", "payer", "payee", "amount", "type");
        foreach ((int second, int payer, int payee, int cents, PaymentKind kind) in payments)
        {
            cancellation.ThrowIfCancellationRequested();
            string type = kind.ToString().ToLowerInvariant();
            output.Row($"{FirstDay.AddSeconds(second):s}", NameOf(payer), NameOf(payee), $"{cents / 100}.{cents % 100:00}", type);
        }

        // An analyst starts from a few known accounts: here, from one member of the first half of the rings.
        HashSet<int> flagged = [.. rings[..((rings.Length + 1) / 2)].Select(ring => ring[0])];
        for (int account = 0; accounts is not null && account < options.People + options.Merchants; account++)
        {
            accounts.Row(NameOf(account), account < options.People ? "person" : "merchant", flagged.Contains(account) ? "yes" : "no");
        }

        truth?.WriteGroups(rings, NameOf, cancellation);
        run.Commit();
        output.Commit();
        Messages.Say($"Made {SafeText.Count(payments.Length, "payment")}, with {SafeText.Count(rings.Length, "ring")}.");

        string NameOf(int account) => account < options.People ? $"A{account + 1}" : $"M{account - options.People + 1}";
    }
}
