using Coterie.Silo.Http.Pipeline;

namespace Coterie.Silo.Http.Bodies;

internal sealed record BatchBody : VersionedBody
{
    private const string NeedsOne = "The body needs either queries, a list of lists of names, or eachVertex: true.";

    [QueriesField(NeedsOne)]
    public QuerySpool? Queries { get; init; }

    [SwitchField("Instead of queries, a search from each vertex.", NeedsOne)]
    public bool EachVertex { get; init; }

    [InlineOptions]
    public SearchMethod Method { get; init; } = null!;

    public override void Check()
    {
        if (EachVertex == (Queries is not null))
        {
            throw Problems.Invalid(NeedsOne);
        }
    }
}
