using Coterie.Contracts.Jobs;
using Coterie.Contracts.Options;

namespace Coterie.Silo.Http.Bodies;

internal sealed record LabelBody : RequestBody
{
    [Option(JobLabel.Help, MaxLength = JobLabel.MaxLength)]
    public string? Label { get; init; }
}
