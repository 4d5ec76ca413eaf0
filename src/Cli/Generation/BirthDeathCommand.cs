using System.CommandLine;
using Coterie.Algorithms.Generators;
using Coterie.Cli.Flags;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Graphs;
using Coterie.Contracts.Options;

namespace Coterie.Cli.Generation;

internal sealed record BirthDeathOptions : ModelOptions
{
    [Option("The number of steps.", AtLeast = 0, AtMost = MostVertices)]
    public int Steps { get; init; } = 1000;

    [Option("The probability that a step adds a vertex. Otherwise it deletes one.", AtLeast = 0, AtMost = 1)]
    public double Birth { get; init; } = 0.8;

    [Option("Stop after this step, to see the same run's graph at an earlier time.", AtLeast = 0)]
    public int? At { get; init; }

    [Option("With --import, the number of steps from one version to the next. By default a tenth of all.", AtLeast = 1)]
    public int? Every { get; init; }
}

internal sealed class BirthDeathCommand : ModelCommand<BirthDeathOptions>
{
    private const int StepsBetweenReports = 4096;
    private const int DefaultVersions = 10;

    private readonly Option<string> _history = DeclaredFlag.ForFile("--history", "Also write the vertices and edges after each step.");
    private readonly Option<string> _import =
        new("--import") { HelpName = "NAME", Description = "Store the changing graph on a server, as versions of NAME." };
    private readonly ServerFlag _server;

    public BirthDeathCommand()
        : base("birth-death", "A web-like graph that grows at its hubs and loses its poorly linked vertices.")
    {
        Add(_history);
        Add(_import);
        _server = new(this);
    }

    protected override bool StoresItself(ParseResult parsed) => parsed.GetValue(_import) is not null;

    protected override async Task<GeneratedGraph> GenerateAsync(BirthDeathOptions options, ModelRun run)
    {
        int steps = options.At ?? options.Steps;
        if (steps > options.Steps)
        {
            throw Usage.Error($"--at {steps} must be at most --steps {options.Steps}.");
        }

        string? name = run.Parsed.GetValue(_import) is { } given ? GraphName.Checked(given) : null;
        if (name is null && (options.Every is not null || run.Parsed.GetValue(_server) is not null))
        {
            throw Usage.Error($"{(options.Every is null ? "--server" : "--every")} needs --import NAME.");
        }

        options.CheckRoom(BirthDeathProcess.EstimateMemory(steps, options.Birth));
        TableFile? history = run.OpenTable(_history, "step", "vertices", "edges");
        BirthDeathProcess process = new(options.Birth, options.RandomSeed);
        GrowthCurves curves = new(steps, options.Birth);
        using CoterieHttpClient? server = name is null ? null : _server.Connect(run.Parsed);
        VersionFeed? feed = server is null ? null : new(server, name!, process);
        int every = feed is null ? steps : options.Every ?? ((steps + DefaultVersions - 1) / DefaultVersions);
        int step = 0;
        curves.Record(process);
        GeneratedGraph graph = await ProgressBar.RunAsync(report => Task.Run(async () =>
        {
            do
            {
                Advance(step + Math.Min(every, steps - step), report);
                await (feed?.StoreAsync(step, run.Cancellation) ?? Task.CompletedTask);
                report("generating", (double)step / Math.Max(1, steps));
            }
            while (step < steps);
            return process.Snapshot();
        }));
        await (feed?.ReportAsync(run.Cancellation) ?? Task.CompletedTask);
        run.Charts.Add(curves.ToChart());
        return graph;

        void Advance(int until, Action<string, double> report)
        {
            while (step < until)
            {
                if (process.Step() is { } victim)
                {
                    feed?.NoteDeath(victim);
                }

                step++;
                if (step == curves.Due)
                {
                    curves.Record(process);
                }

                history?.Row(step, process.Vertices, process.Edges);
                if (step % StepsBetweenReports == 0)
                {
                    run.Cancellation.ThrowIfCancellationRequested();
                    report("generating", (double)step / steps);
                }
            }
        }
    }
}
