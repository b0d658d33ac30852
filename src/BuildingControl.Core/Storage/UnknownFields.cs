using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace BuildingControl.Core.Storage;

/// <summary>
/// What a newer release has saved and this one does not know, at whatever depth. Protobuf keeps such fields only within
/// a message, and a zone drops its message once it has loaded it. The default has none.
/// </summary>
internal readonly struct UnknownFields
{
    private readonly IMessage? _rest;

    private UnknownFields(IMessage? rest) => _rest = rest;

    /// <summary>Takes them from a message that has been loaded. That is emptied of all else.</summary>
    public static UnknownFields TakeFrom(IMessage loaded) => new(ClearKnown(loaded) ? loaded : null);

    /// <summary>Puts each back where it was, unless the part that held it is gone.</summary>
    public T AddTo<T>(T saved)
        where T : IMessage
    {
        if (_rest is not null)
            Copy(_rest, saved);
        return saved;
    }

    /// <summary>Returns whether anything is left.</summary>
    private static bool ClearKnown(IMessage message)
    {
        foreach (var field in message.Descriptor.Fields.InDeclarationOrder())
        {
            var partsWithRest = PartsIn(message, field).Count(ClearKnown);

            // Clearing any field of a oneof clears the one that is set.
            var isUnset = field.HasPresence && !field.Accessor.HasValue(message);
            if (partsWithRest == 0 && !isUnset)
                field.Accessor.Clear(message);
        }

        return message.CalculateSize() > 0;
    }

    private static void Copy(IMessage rest, IMessage saved)
    {
        // A merge would append to a list of parts, so each part is merged by itself.
        var own = rest.Descriptor.Parser.ParseFrom(rest.ToByteArray());
        foreach (var field in rest.Descriptor.Fields.InDeclarationOrder())
        {
            foreach (var (restOfPart, savedPart) in PartsIn(rest, field).Zip(PartsIn(saved, field)))
                Copy(restOfPart, savedPart);
            field.Accessor.Clear(own);
        }

        saved.MergeFrom(own.ToByteArray());
    }

    private static IEnumerable<IMessage> PartsIn(IMessage message, FieldDescriptor field) =>
        field.Accessor.GetValue(message) switch
        {
            IMessage part => [part],
            IEnumerable<IMessage> parts => parts,
            _ => [],
        };
}
