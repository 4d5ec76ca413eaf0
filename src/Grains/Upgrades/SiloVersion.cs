using System.Globalization;
using Coterie.Grains.Storage;
using Orleans.Metadata;

namespace Coterie.Grains.Upgrades;

/// <summary>What a silo's build can do. It travels in the grain manifest, which Orleans hands from silo to silo.</summary>
/// <param name="Kernels">The version of its job kernels: of what workers send each other, of what they compute, and of their checkpoints.</param>
/// <param name="Format">The newest stored format that it reads.</param>
internal sealed record SiloVersion(int Kernels, int Format) : IGrainPropertiesProvider
{
    private const string KernelsProperty = "coterie.kernels";
    private const string FormatProperty = "coterie.format";

    private static readonly GrainType Bearer = GrainType.Create("worker");

    /// <summary>Raise the kernels with any change to them. They must still resume from the checkpoints of all earlier versions.</summary>
    public static SiloVersion Current { get; } = new(Kernels: 2, Envelope.Format);

    /// <summary>That of 0.1.109, which states no version in its manifest, assignments or checkpoints.</summary>
    public static SiloVersion First { get; } = new(Kernels: 1, Format: 1);

    public static SiloVersion Of(GrainManifest manifest)
    {
        return new(Read(KernelsProperty) ?? First.Kernels, Read(FormatProperty) ?? First.Format);

        int? Read(string name) => manifest.Grains.GetValueOrDefault(Bearer)?.Properties.GetValueOrDefault(name) is { } text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : null;
    }

    public void Populate(Type grainClass, GrainType grainType, Dictionary<string, string> properties)
    {
        if (grainType == Bearer)
        {
            properties[KernelsProperty] = Kernels.ToString(CultureInfo.InvariantCulture);
            properties[FormatProperty] = Format.ToString(CultureInfo.InvariantCulture);
        }
    }
}
