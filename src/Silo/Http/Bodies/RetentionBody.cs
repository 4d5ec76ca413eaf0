namespace Coterie.Silo.Http.Bodies;

internal sealed record RetentionBody : RequestBody
{
    [InlineOptions]
    public Retention Rules { get; init; } = null!;
}
