namespace Coterie.Silo.Http.Bodies;

internal sealed record JobBody : VersionedBody
{
    [CommunitiesField]
    public string[][]? FromCommunities { get; init; }

    [InlineOptions]
    public JobMethod Method { get; init; } = null!;

    public JobMethod ToMethod() => Method is UpdatableMethod updatable ? updatable with { FromCommunities = FromCommunities } : Method;
}
