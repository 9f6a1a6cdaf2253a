// Command cloth is the Go twin of cloth.toy.
package main

import (
	"fmt"
	"math"

	"toyc/bench/internal/harness"
)

const (
	side      = 32
	stiffness = 400.0
	damping   = 0.5
	dt        = 0.005
)

type (
	vec2 struct{ x, y float64 }
	box  struct{ low, high vec2 }
	disc struct {
		center vec2
		radius float64
	}
	particle struct {
		position, velocity, force vec2
		pinned                    bool
	}
	spring struct {
		a, b *particle
		rest float64
	}
	cloth struct {
		particles []*particle
		springs   []spring
		swept     box
		contacts  int
	}
)

func (a vec2) add(b vec2) vec2      { return vec2{a.x + b.x, a.y + b.y} }
func (a vec2) sub(b vec2) vec2      { return vec2{a.x - b.x, a.y - b.y} }
func (a vec2) scale(k float64) vec2 { return vec2{a.x * k, a.y * k} }
func (a vec2) dot(b vec2) float64   { return a.x*b.x + a.y*b.y }
func (a vec2) length() float64      { return math.Sqrt(a.dot(a)) }

func (b box) include(p vec2) box {
	if p.x >= b.low.x && p.x <= b.high.x && p.y >= b.low.y && p.y <= b.high.y {
		return b
	}
	return box{vec2{min(b.low.x, p.x), min(b.low.y, p.y)}, vec2{max(b.high.x, p.x), max(b.high.y, p.y)}}
}

func (c *cloth) connect(i, j int) {
	a, b := c.particles[i], c.particles[j]
	c.springs = append(c.springs, spring{a, b, b.position.sub(a.position).length()})
}

func weave() *cloth {
	c := &cloth{}
	for row := range side {
		for column := range side {
			c.particles = append(c.particles, &particle{position: vec2{float64(column), float64(-row)}, pinned: row == 0})
			i := row*side + column
			if column > 0 {
				c.connect(i-1, i)
			}
			if row > 0 {
				c.connect(i-side, i)
			}
		}
	}
	return c
}

func (s spring) pull() {
	a, b := s.a, s.b
	span := b.position.sub(a.position)
	distance := span.length()
	direction := span.scale(1 / distance)
	closing := b.velocity.sub(a.velocity).dot(direction)
	force := direction.scale(stiffness*(distance-s.rest) + damping*closing)
	a.force = a.force.add(force)
	b.force = b.force.sub(force)
}

func (p *particle) collide(d disc) bool {
	offset := p.position.sub(d.center)
	if offset.dot(offset) >= d.radius*d.radius {
		return false
	}
	normal := offset.scale(1 / offset.length())
	p.position = d.center.add(normal.scale(d.radius))
	p.velocity = p.velocity.sub(normal.scale(p.velocity.dot(normal)))
	return true
}

func (c *cloth) step(wind vec2, obstacle disc) {
	for _, p := range c.particles {
		p.force = vec2{0, -2}.add(wind.sub(p.velocity).scale(0.1))
	}
	for _, s := range c.springs {
		s.pull()
	}
	for _, p := range c.particles {
		if p.pinned {
			continue
		}
		p.velocity = p.velocity.add(p.force.scale(dt))
		p.position = p.position.add(p.velocity.scale(dt))
		if p.collide(obstacle) {
			c.contacts++
		}
		c.swept = c.swept.include(p.position)
	}
}

func run(frames int) {
	rng := harness.Rng(2)
	c := weave()
	obstacle := disc{vec2{15.3, -35}, 5}
	for range frames {
		wind := vec2{float64(rng.Below(41) - 15), float64(rng.Below(11) - 5)}
		for range 10 {
			c.step(wind, obstacle)
		}
	}
	energy := 0.0
	for _, p := range c.particles {
		energy += p.velocity.dot(p.velocity)
	}
	extent := c.swept.high.sub(c.swept.low)
	fmt.Println("energy", int(energy*1000))
	fmt.Println("swept", int(extent.x*1000), int(extent.y*1000))
	fmt.Println("contacts", c.contacts)
}

func main() { harness.Main(run) }
