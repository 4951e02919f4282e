#include "vst3.h"

#include <math.h>

enum { STEREO = V3_SPEAKER_L | V3_SPEAKER_R };

static v3_result V3_API set_speakers(void *self, v3_speaker_arrangement *in, int32_t ins, v3_speaker_arrangement *out, int32_t outs)
{
	return ins == 0 && outs == 1 && out[0] == STEREO ? V3_OK : V3_FALSE;
}

static v3_result V3_API get_speakers(void *self, int32_t direction, int32_t index, v3_speaker_arrangement *speakers)
{
	*speakers = STEREO;
	return direction == V3_OUTPUT && index == 0 ? V3_OK : V3_INVALID_ARG;
}

static v3_result V3_API takes_sample_size(void *self, int32_t size) { return size == V3_SAMPLE_32 ? V3_TRUE : V3_FALSE; }
static uint32_t V3_API latency(void *self) { return (uint32_t)plugin_latency(VST3_OF(processor, self)->setup.max_block_size); }
static v3_result V3_API set_processing(void *self, v3_bool on) { return V3_OK; }
static uint32_t V3_API endless_tail(void *self) { return UINT32_MAX; }

static v3_result V3_API set_up(void *self, struct v3_process_setup *setup)
{
	if (setup->symbolic_sample_size != V3_SAMPLE_32) return V3_FALSE;
	VST3_OF(processor, self)->setup = *setup;
	return plugin_can_play(setup->sample_rate, setup->max_block_size) ? V3_OK : V3_FALSE;
}

static void take_midi(struct plugin *p, int offset, int channel, int control, double travel)
{
	if (!(travel >= 0 && travel <= 1) || fabs(travel - MIDI_UNSET) < MIDI_UNSET / 2) return;
	const int value = (int)lround(travel * 127), wheel = (int)lround(travel * 16383);
	switch (control) {
	case MIDI_PROGRAM: plugin_midi(p, offset, 0xc0 | channel, value, 0); break;
	case MIDI_PRESSURE: plugin_midi(p, offset, 0xd0 | channel, value, 0); break;
	case MIDI_WHEEL: plugin_midi(p, offset, 0xe0 | channel, wheel & 127, wheel >> 7); break;
	default: plugin_midi(p, offset, 0xb0 | channel, control, value);
	}
}

static void take_queue(struct plugin *p, struct v3_param_value_queue **queue)
{
	const v3_param_id id = (*queue)->get_param_id(queue);
	const int32_t count = (*queue)->get_point_count(queue);
	for (int32_t i = 0; i < count; i++) {
		int32_t offset, next_offset;
		double travel, next_travel;
		if ((*queue)->get_point(queue, i, &offset, &travel) != V3_OK) continue;
		if (id >= FIRST_MIDI_ID && id < FIRST_MIDI_ID + MIDI_PARAMETERS)
			take_midi(p, offset, (int)(id - FIRST_MIDI_ID) / MIDI_CONTROLS, (int)(id - FIRST_MIDI_ID) % MIDI_CONTROLS, travel);
		// Of several values for one sample only the last counts: a preset that was passed through would reset the rest.
		bool is_last = i + 1 == count || (*queue)->get_point(queue, i + 1, &next_offset, &next_travel) != V3_OK || next_offset != offset;
		if (id < PARAMETERS && is_last) plugin_set(p, offset, id, parameter_at(&parameters[id], travel));
	}
}

static void take_notes(struct plugin *p, struct v3_event_list **list)
{
	for (int32_t i = 0, count = (int32_t)(*list)->get_event_count(list); i < count; i++) {
		struct v3_event e;
		if ((*list)->get_event(list, i, &e) != V3_OK) continue;
		if (e.type == V3_EVENT_NOTE_ON) plugin_note(p, e.sample_offset, true, e.note_on.channel, e.note_on.pitch, e.note_on.velocity);
		if (e.type == V3_EVENT_NOTE_OFF) plugin_note(p, e.sample_offset, false, e.note_off.channel, e.note_off.pitch, e.note_off.velocity);
		if (e.type == V3_EVENT_POLY_PRESSURE)
			plugin_midi(p, e.sample_offset, 0xa0 | (e.poly_pressure.channel & 15), e.poly_pressure.pitch, (int)lround(e.poly_pressure.pressure * 127));
	}
}

static void give_values(struct vst3 *v, struct v3_param_changes **changes)
{
	for (v3_param_id id = 0; id < PARAMETERS; id++) {
		if (!plugin_follow(&v->plugin, id)) continue;
		const double travel = v->shown[id] = parameter_travel(&parameters[id], v->plugin.sliders[id].value);
		int32_t index;
		struct v3_param_value_queue **queue = changes ? (*changes)->add_param_data(changes, &id, &index) : NULL;
		if (queue) (*queue)->add_point(queue, 0, travel, &index);
	}
}

static v3_result V3_API process(void *self, struct v3_process_data *block)
{
	struct vst3 *v = VST3_OF(processor, self);
	struct v3_audio_bus_buffers *out = block->outputs;
	// Or else it only brings parameters. A bus that is off has its channels, but they may be NULL.
	const bool sounds = block->nframes > 0 && block->num_output_buses > 0 && out->num_channels > 0 && out->channel_buffers_32;
	const struct v3_process_context *song = block->ctx;
	const bool rolling = song && song->state & V3_PROCESS_CTX_PLAYING && plugin_is_in_song(&v->plugin, song->project_time_in_samples, block->nframes);
	if (sounds) plugin_begin(&v->plugin, block->process_mode == V3_OFFLINE, rolling);
	struct v3_param_changes **changes = block->input_params;
	for (int32_t i = 0, count = changes ? (*changes)->get_param_count(changes) : 0; i < count; i++) {
		struct v3_param_value_queue **queue = (*changes)->get_param_data(changes, i);
		if (queue) take_queue(&v->plugin, queue);
	}
	if (block->input_events) take_notes(&v->plugin, block->input_events);
	if (sounds) {
		out->channel_silence_bitset = 0;
		plugin_render(&v->plugin, out->channel_buffers_32[0], out->num_channels > 1 ? out->channel_buffers_32[1] : NULL, block->nframes);
	} else {
		plugin_render(&v->plugin, NULL, NULL, 0);
	}
	give_values(v, block->output_params);
	return V3_OK;
}

VST3_FACE(processor)
const struct v3_audio_processor vst3_processor = {
	VST3_UNKNOWN(processor), .set_bus_arrangements = set_speakers, .get_bus_arrangement = get_speakers,
	.can_process_sample_size = takes_sample_size, .get_latency_samples = latency, .setup_processing = set_up,
	.set_processing = set_processing, .process = process, .get_tail_samples = endless_tail,
};

static uint32_t V3_API needs_transport(void *self) { return V3_PROCESS_CTX_NEED_TRANSPORT_STATE; }

VST3_FACE(requirements)
const struct v3_process_context_requirements vst3_requirements = {VST3_UNKNOWN(requirements), .get_process_context_requirements = needs_transport};
