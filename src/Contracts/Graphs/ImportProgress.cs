namespace Coterie;

/// <param name="Phase">One of <c>uploading</c>, <c>reading</c>, <c>sorting</c> and <c>storing</c>.</param>
/// <param name="Fraction">How much of the phase is done, from 0 to 1.</param>
[GenerateSerializer, Immutable, Alias("coterie.import-progress")]
public sealed record ImportProgress([property: Id(0)] string Phase, [property: Id(1)] double Fraction);
