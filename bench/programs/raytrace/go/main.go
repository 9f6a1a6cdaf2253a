// Command raytrace is the Go twin of raytrace.toy.
package main

import (
	"fmt"
	"math"

	"toyc/bench/internal/harness"
)

const (
	width   = 32
	height  = 24
	epsilon = 0.0001
)

type (
	vec3     struct{ x, y, z float64 }
	ray      struct{ origin, direction vec3 }
	material struct {
		color  vec3
		mirror float64
	}
	sphere struct {
		center   vec3
		radius   float64
		material material
	}
	hit struct {
		distance      float64
		point, normal vec3
		material      material
	}
	light struct{ position, color vec3 }
	scene struct {
		spheres []sphere
		lights  []light
	}
)

func (a vec3) add(b vec3) vec3      { return vec3{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vec3) sub(b vec3) vec3      { return vec3{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a vec3) mul(b vec3) vec3      { return vec3{a.x * b.x, a.y * b.y, a.z * b.z} }
func (a vec3) scale(k float64) vec3 { return vec3{a.x * k, a.y * k, a.z * k} }
func (a vec3) dot(b vec3) float64   { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a vec3) unit() vec3           { return a.scale(1 / math.Sqrt(a.dot(a))) }
func (r ray) along(t float64) vec3  { return r.origin.add(r.direction.scale(t)) }

func (s *sphere) hit(r ray) (hit, bool) {
	offset := r.origin.sub(s.center)
	b := offset.dot(r.direction)
	discriminant := b*b - offset.dot(offset) + s.radius*s.radius
	if discriminant < 0 {
		return hit{}, false
	}
	t := -b - math.Sqrt(discriminant)
	if t < epsilon {
		return hit{}, false
	}
	point := r.along(t)
	return hit{t, point, point.sub(s.center).scale(1 / s.radius), s.material}, true
}

func hitFloor(r ray) (hit, bool) {
	if r.direction.y > -epsilon {
		return hit{}, false
	}
	t := -r.origin.y / r.direction.y
	if t < epsilon {
		return hit{}, false
	}
	point := r.along(t)
	shade := 0.2
	if (int(math.Floor(point.x))+int(math.Floor(point.z)))&1 == 0 {
		shade = 0.9
	}
	return hit{t, point, vec3{0, 1, 0}, material{vec3{shade, shade, shade}, 0.25}}, true
}

func (s *scene) nearest(r ray) (hit, bool) {
	best, found := hitFloor(r)
	for i := range s.spheres {
		if h, ok := s.spheres[i].hit(r); ok && (!found || h.distance < best.distance) {
			best, found = h, true
		}
	}
	return best, found
}

func (s *scene) lighting(h *hit) vec3 {
	total := vec3{0.1, 0.1, 0.1}
	for _, l := range s.lights {
		toward := l.position.sub(h.point).unit()
		if strength := toward.dot(h.normal); strength > 0 {
			if _, blocked := s.nearest(ray{h.point, toward}); !blocked {
				total = total.add(l.color.scale(strength))
			}
		}
	}
	return total.mul(h.material.color)
}

func (s *scene) trace(r ray, bounces int) vec3 {
	h, ok := s.nearest(r)
	if !ok {
		return vec3{0.4, 0.6, 0.9}.scale(0.5 + 0.5*r.direction.y)
	}
	color := s.lighting(&h)
	mirror := h.material.mirror
	if bounces == 0 || mirror == 0 {
		return color
	}
	out := r.direction.sub(h.normal.scale(2 * r.direction.dot(h.normal)))
	reflected := s.trace(ray{h.point, out}, bounces-1)
	return color.scale(1 - mirror).add(reflected.scale(mirror))
}

func newScene() *scene {
	s := &scene{lights: []light{
		{vec3{-5, 8, -2}, vec3{0.7, 0.6, 0.5}},
		{vec3{6, 5, 1}, vec3{0.3, 0.3, 0.4}},
	}}
	for i := range 9 {
		k := float64(i)
		radius := 0.5 + 0.05*k
		center := vec3{float64(i%3)*2 - 2, radius, float64(i/3)*2 + 3}
		s.spheres = append(s.spheres, sphere{center, radius, material{vec3{0.1 * k, 0.5, 1 - 0.1*k}, float64(i%3) * 0.3}})
	}
	return s
}

func (s *scene) render(eye vec3) vec3 {
	var total vec3
	for row := range height {
		for column := range width {
			through := vec3{float64(column)/width - 0.5, 0.2 - float64(row)/width, 1}
			total = total.add(s.trace(ray{eye, through.unit()}, 3))
		}
	}
	return total
}

func run(frames int) {
	s := newScene()
	var total vec3
	for frame := range frames {
		total = total.add(s.render(vec3{float64(frame%100)*0.02 - 1, 2, -1.5}))
	}
	fmt.Println("red", int(total.x*1000))
	fmt.Println("green", int(total.y*1000))
	fmt.Println("blue", int(total.z*1000))
}

func main() { harness.Main(run) }
