using Coterie.Silo.Http.Pipeline;

namespace Coterie.Silo.Http.Bodies;

internal sealed record SearchBody : VersionedBody
{
    [SeedsField]
    public string[] Seeds { get; init; } = null!;

    [InlineOptions]
    public SearchMethod Method { get; init; } = null!;

    public override void Check()
    {
        if (Seeds is null)
        {
            throw Problems.Invalid("The body needs seeds, a list of names.");
        }
    }
}
