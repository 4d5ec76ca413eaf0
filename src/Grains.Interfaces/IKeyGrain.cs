namespace Coterie.Grains.Interfaces;

/// <summary>Tells callers about their own access key. The grain's key is 0.</summary>
[Alias("coterie.key")]
public interface IKeyGrain : IGrainWithIntegerKey
{
    [Alias("get"), Needs(Access.Read)]
    Task<KeyInfo> GetAsync();
}
