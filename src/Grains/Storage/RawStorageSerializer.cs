using Orleans.Storage;

namespace Coterie.Grains.Storage;

/// <summary>Hands Coterie's bytes to a storage provider as they are, so that the stored format does not depend on Orleans's.</summary>
internal sealed class RawStorageSerializer : IGrainStorageSerializer
{
    public BinaryData Serialize<T>(T? input) =>
        input is StoredBytes stored ? new(stored.Bytes) : throw new NotSupportedException($"Coterie does not store a {typeof(T).Name}.");

    public T Deserialize<T>(BinaryData input) => (T)(object)new StoredBytes { Bytes = input.ToMemory() };
}
