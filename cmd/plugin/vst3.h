// One VST3 object is the component, its processor and its controller. Each face is a pointer to a table of functions.
#pragma once

#include "plugin.h"

#include <stddef.h>

// travesty/view.h uses these as only C++ allows.
typedef struct v3_event_handler v3_event_handler;
typedef struct v3_timer_handler v3_timer_handler;
#include <travesty/audio_processor.h>
#include <travesty/component.h>
#include <travesty/edit_controller.h>

struct vst3 {
	const struct v3_component *component;
	const struct v3_audio_processor *processor;
	const struct v3_process_context_requirements *requirements;
	const struct v3_edit_controller *controller;
	const struct v3_midi_mapping *mapping;
	atomic_uint references;
	struct v3_process_setup setup;
	_Atomic double shown[PARAMETERS]; // the controller's travels, which the host keeps in step with the processor's
	struct plugin plugin;
};

#define VST3_OF(face, self) ((struct vst3 *)(void *)((char *)(self) - offsetof(struct vst3, face)))

v3_result vst3_query(struct vst3 *, const v3_tuid id, void **face);
uint32_t vst3_release(struct vst3 *);

// Defines the three functions that each face's table starts with.
#define VST3_FACE(face) \
	static v3_result V3_API face##_query(void *self, const v3_tuid id, void **out) { return vst3_query(VST3_OF(face, self), id, out); } \
	static uint32_t V3_API face##_retain(void *self) { return ++VST3_OF(face, self)->references; } \
	static uint32_t V3_API face##_release(void *self) { return vst3_release(VST3_OF(face, self)); }
#define VST3_UNKNOWN(face) .query_interface = face##_query, .ref = face##_retain, .unref = face##_release

extern const struct v3_audio_processor vst3_processor;
extern const struct v3_process_context_requirements vst3_requirements;
extern const struct v3_edit_controller vst3_controller;
extern const struct v3_midi_mapping vst3_mapping;

v3_result V3_API vst3_initialize(void *self, struct v3_funknown **host);
v3_result V3_API vst3_terminate(void *self);
void vst3_show_values(struct vst3 *);
void vst3_widen(v3_str_128 wide, const char *utf8);

// VST3 has no MIDI but notes. The rest come as hidden parameters: for each channel, the CCs and then these.
enum { MIDI_PRESSURE = 128, MIDI_WHEEL, MIDI_PROGRAM, MIDI_CONTROLS, MIDI_PARAMETERS = 16 * MIDI_CONTROLS, FIRST_MIDI_ID = 0x10000 };

// Those read as this, which no MIDI message comes to. A host that saves them and sends them again then changes
// nothing, where a 0 would be CC 7 muting the song.
#define MIDI_UNSET 0x1p-16
