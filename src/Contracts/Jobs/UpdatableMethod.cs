using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>A method that can bring an earlier result up to date, or find what several runs agree on.</summary>
[GenerateSerializer, Immutable, Alias("coterie.updatable-method")]
public abstract record UpdatableMethod : JobMethod, IConstrainedOptions
{
    private protected UpdatableMethod()
    {
    }

    [Id(0)]
    [Option("The id of an earlier job on this graph: start from its communities, work where the graph has changed, and keep their ids.")]
    public string? From { get; init; }

    [Id(1)]
    [Option(
        "Give the consensus of this many runs, with each member's confidence and each community's stability.",
        AtLeast = 1,
        AtMost = 1000,
        Kernels = 3)]
    public int Runs { get; init; } = 1;

    /// <summary>
    /// Instead of <see cref="From"/>, communities to start from, each as the names of its members. Their places in the list are their ids.
    /// A job does not repeat them: in its <see cref="JobInfo.Options"/>, an empty list says that they were given.
    /// </summary>
    [Id(20)]
    public IReadOnlyList<IReadOnlyList<string>>? FromCommunities { get; init; }

    /// <summary>Whether the job starts from an earlier job's communities, or from given ones.</summary>
    public bool StartsFromEarlier() => From is not null || FromCommunities is not null;

    string? IConstrainedOptions.FindContradiction() => Runs > 1 && StartsFromEarlier()
        ? "--runs cannot go with --from: runs that start from the same communities would agree whatever the graph is like."
        : FindOwnContradiction();

    private protected virtual string? FindOwnContradiction() => null;
}
