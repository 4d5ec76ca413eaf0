using Coterie.Contracts.Workers;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Hosting;

/// <summary>What a build of the engine can do.</summary>
/// <param name="Kernels">The version of its job kernels: of what workers send each other, compute and put in checkpoints.</param>
/// <param name="Format">The newest stored format that it reads.</param>
public sealed record EngineVersion(int Kernels, int Format)
{
    /// <summary>Raise the kernels with any change to them. They must still resume from the checkpoints of all earlier versions.</summary>
    public static EngineVersion Current { get; } = new(Kernels: 5, Envelope.Format);

    /// <summary>That of 0.1.109, which states no version in its manifest, assignments or checkpoints.</summary>
    public static EngineVersion First { get; } = new(Checkpoint.FirstKernels, Format: 1);
}
