using System.Globalization;
using Coterie.Engine.Hosting;
using Orleans.Metadata;

namespace Coterie.Grains.Upgrades;

/// <summary>States a silo's <see cref="EngineVersion"/> in the grain manifest, which Orleans hands from silo to silo.</summary>
internal sealed class VersionManifest(EngineVersion own) : IGrainPropertiesProvider
{
    private const string KernelsProperty = "coterie.kernels";
    private const string FormatProperty = "coterie.format";

    private static readonly GrainType Bearer = GrainType.Create("worker");

    public static EngineVersion Read(GrainManifest manifest) =>
        new(Read(manifest, KernelsProperty) ?? EngineVersion.First.Kernels, Read(manifest, FormatProperty) ?? EngineVersion.First.Format);

    public void Populate(Type grainClass, GrainType grainType, Dictionary<string, string> properties)
    {
        if (grainType == Bearer)
        {
            properties[KernelsProperty] = own.Kernels.ToString(CultureInfo.InvariantCulture);
            properties[FormatProperty] = own.Format.ToString(CultureInfo.InvariantCulture);
        }
    }

    private static int? Read(GrainManifest manifest, string property)
    {
        string? text = manifest.Grains.GetValueOrDefault(Bearer)?.Properties.GetValueOrDefault(property);
        return text is null ? null : int.Parse(text, CultureInfo.InvariantCulture);
    }
}
