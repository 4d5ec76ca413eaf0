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
}
