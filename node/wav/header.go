package wav

// header returns all that comes before the samples. Its length does not depend on its arguments, so it can be
// rewritten in place: a JUNK chunk keeps the room that RF64 (EBU Tech 3306) needs past 4 GB.
// A negative number of frames stands for a stream of unknown length. Padding is the bytes after the last sample.
func (o Options) header(frames, padding int64) []byte {
	format := o.formatChunk()
	if o.Loop {
		format = append(format, o.samplerChunk(frames)...)
	}
	const riffHead, chunkHead, factSize = 12, 8, 4
	length := int64(riffHead + chunkHead + ds64Size + len(format) + chunkHead)
	if o.Format == Float32 {
		length += chunkHead + factSize
	}
	dataSize := frames * int64(o.frameSize())
	riffSize := length - chunkHead + dataSize + padding

	kind, spare, sizes := "RIFF", "JUNK", make([]byte, ds64Size)
	if riffSize >= unknownSize {
		kind, spare = "RF64", "ds64"
		le.PutUint64(sizes, uint64(riffSize))
		le.PutUint64(sizes[8:], uint64(dataSize))
		le.PutUint64(sizes[16:], uint64(frames))
	}
	if riffSize >= unknownSize || frames < 0 {
		riffSize, dataSize, frames = unknownSize, unknownSize, unknownSize
	}

	h := append(le.AppendUint32([]byte(kind), uint32(riffSize)), "WAVE"...)
	h = append(appendChunk(h, spare, sizes), format...)
	if o.Format == Float32 {
		h = appendChunk(h, "fact", le.AppendUint32(nil, uint32(frames)))
	}
	return le.AppendUint32(append(h, "data"...), uint32(dataSize))
}

// formatChunk is extensible only for more than two channels, as simple readers know only the plain form.
func (o Options) formatChunk() []byte {
	tag := uint16(tagPCM)
	if o.Format == Float32 {
		tag = tagFloat
	}
	bits := uint16(8 * o.Format.width())
	b := le.AppendUint16(nil, tag)
	b = le.AppendUint16(b, uint16(o.Layout.Channels()))
	b = le.AppendUint32(b, uint32(o.Rate))
	b = le.AppendUint32(b, uint32(o.Rate*o.frameSize()))
	b = le.AppendUint16(b, uint16(o.frameSize()))
	b = le.AppendUint16(b, bits)
	switch {
	case o.Layout.Channels() > 2:
		const extensionSize = 22
		le.PutUint16(b, tagExtensible)
		b = le.AppendUint16(b, extensionSize)
		b = le.AppendUint16(b, bits)
		b = le.AppendUint32(b, o.Layout.Mask())
		b = append(le.AppendUint16(b, tag), guidTail...)
	case tag != tagPCM:
		b = le.AppendUint16(b, 0) // an empty extension
	}
	return appendChunk(nil, "fmt ", b)
}

// samplerChunk holds one endless forward loop over the whole sound. Its end is the last frame that is played.
func (o Options) samplerChunk(frames int64) []byte {
	const middleC = 60
	var b []byte
	for _, field := range []int64{
		0, 0, 1e9 / int64(o.Rate), middleC, 0, 0, 0, 1, 0, // maker, product, ns a frame, key, tuning, SMPTE format and offset, loops, spare
		0, 0, 0, min(max(frames-1, 0), unknownSize), 0, 0, // the loop's name, kind, start, end, fraction and count
	} {
		b = le.AppendUint32(b, uint32(field))
	}
	return appendChunk(nil, "smpl", b)
}

func appendChunk(b []byte, id string, body []byte) []byte {
	return append(le.AppendUint32(append(b, id...), uint32(len(body))), body...)
}
