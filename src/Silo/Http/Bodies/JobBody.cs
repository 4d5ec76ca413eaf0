namespace Coterie.Silo.Http.Bodies;

internal sealed record JobBody : VersionedBody
{
    [InlineOptions]
    public JobMethod Method { get; init; } = null!;
}
