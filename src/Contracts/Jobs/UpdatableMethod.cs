using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>A method that can bring an earlier result up to date.</summary>
[GenerateSerializer, Immutable, Alias("coterie.updatable-method")]
public abstract record UpdatableMethod : JobMethod
{
    private protected UpdatableMethod()
    {
    }

    [Id(0)]
    [Option("The id of an earlier job on this graph: start from its communities, work where the graph has changed, and keep their ids.")]
    public string? From { get; init; }

    /// <summary>
    /// Instead of <see cref="From"/>, communities to start from, each as the names of its members. Their places in the list are their ids.
    /// A job does not repeat them: in its <see cref="JobInfo.Options"/>, an empty list says that they were given.
    /// </summary>
    [Id(20)]
    public IReadOnlyList<IReadOnlyList<string>>? FromCommunities { get; init; }

    /// <summary>Whether the job starts from an earlier job's communities, or from given ones.</summary>
    public bool StartsFromEarlier() => From is not null || FromCommunities is not null;
}
